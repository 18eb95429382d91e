import { Controller, type OnModuleInit } from '@nestjs/common';
import { forgetFirings, PRUNING_BATCH } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { Retention } from '@warren/runtime';
import { pruneFired, pruneMissed } from './prune-firings.ts';

/** A slot that fired goes when the executor has pruned its run. One that was missed has none, and goes by its age. */
@Controller()
export class RetentionController implements OnModuleInit {
  constructor(
    private readonly store: EventStore,
    private readonly retention: Retention,
  ) {}

  onModuleInit(): void {
    this.retention.add('missed slots', (before) => this.pruneMissed(before));
  }

  @Rpc(forgetFirings, { concurrency: 1 })
  async forget({ runs }: RequestOf<typeof forgetFirings>): Promise<ReplyOf<typeof forgetFirings>> {
    this.retention.count(await this.store.prune((pruning) => pruneFired(pruning, runs)));
    return { kept: [] };
  }

  private async *pruneMissed(before: Date) {
    for (;;) {
      const amounts = await this.store.prune((pruning) => pruneMissed(pruning, before));
      yield amounts;
      if (amounts.firings < PRUNING_BATCH) return;
    }
  }
}
