import { Controller, type OnModuleInit } from '@nestjs/common';
import { Blobs, blobUses } from '@warren/blobs';
import { forgetBlobs, forgetDeliveries, type ReleasedBlob } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { Retention } from '@warren/runtime';
import { Any } from 'typeorm';
import { Sessions } from '../visitors/chat/sessions.ts';
import { turns } from '../visitors/chat/turns.ts';
import { deliveriesOf, pruneDeliveries, pruneRefusedInputs } from './prune-deliveries.ts';

const BLOBS_AT_ONCE = 4;

/** Forgets what the executor has pruned. A delivery whose run never came to be is never named, and so stays. */
@Controller()
export class RetentionController implements OnModuleInit {
  constructor(
    private readonly store: EventStore,
    private readonly blobs: Blobs,
    private readonly sessions: Sessions,
    private readonly retention: Retention,
  ) {}

  onModuleInit(): void {
    this.retention.add('the input of refused deliveries', (before) => pruneRefusedInputs(this.store.manager, before));
  }

  @Rpc(forgetDeliveries, { concurrency: 1 })
  async forgetDeliveries({ runs }: RequestOf<typeof forgetDeliveries>): Promise<ReplyOf<typeof forgetDeliveries>> {
    // A turn whose reply was never heard would hold up its session for good.
    const unanswered = await this.store.prune(async ({ manager }) =>
      manager.findBy(turns, { runId: Any(await deliveriesOf(manager, runs)), state: 'running' }),
    );
    for (const turn of unanswered) await this.sessions.finish(turn, { kind: 'ended', status: 'cancelled' });
    const { kept, amounts } = await this.store.prune((pruning) => pruneDeliveries(pruning, runs));
    this.retention.count(amounts);
    return { kept };
  }

  @Rpc(forgetBlobs, { concurrency: 1 })
  async forgetBlobs({ blobs }: RequestOf<typeof forgetBlobs>): Promise<ReplyOf<typeof forgetBlobs>> {
    const removed: ReleasedBlob[] = [];
    const waiting = blobs.values();
    const work = async () => {
      for (const blob of waiting) {
        if (await this.store.manager.existsBy(blobUses, blob)) continue;
        await this.blobs.remove(blob.organisationId, blob.path);
        removed.push(blob);
      }
    };
    // A store that is away logs that itself, and the executor asks again for what is left.
    await Promise.allSettled(Array.from({ length: BLOBS_AT_ONCE }, work));
    this.retention.count({ blobs: removed.length });
    return { removed };
  }
}
