import { Controller, Inject } from '@nestjs/common';
import { childrenAbandoned, signalsWaiting, stepSignalled } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { Bus, PayloadOf } from '@warren/messaging';
import { OnEvent, OnNotice } from '@warren/messaging/nest';
import { BUS } from '@warren/runtime';
import { RelatedRuns } from '../runs/related-runs.ts';
import { Signals } from './signals.ts';

@Controller()
export class SignalsController {
  constructor(
    private readonly store: EventStore,
    private readonly signals: Signals,
    private readonly related: RelatedRuns,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  // Any replica may get the message, so it is left in a table for the one that holds the run.
  @OnEvent(stepSignalled, 'executor', { concurrency: 8 })
  async signalled({ runId, step }: PayloadOf<typeof stepSignalled>): Promise<void> {
    await this.store.manager.query('INSERT INTO executor.signals (run_id, step) VALUES ($1, $2)', [runId, step]);
    this.bus.notify(signalsWaiting, {});
  }

  @OnNotice(signalsWaiting)
  waiting(): void {
    this.signals.deliverSoon();
  }

  @OnEvent(childrenAbandoned, 'executor', { concurrency: 4 })
  abandoned({ runId }: PayloadOf<typeof childrenAbandoned>): Promise<void> {
    return this.related.cancelChildren(runId);
  }
}
