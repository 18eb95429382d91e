import { Injectable } from '@nestjs/common';
import { EventStore } from '@warren/event-store';
import { orUnknown } from '@warren/runtime';
import { Gauge, Registry } from 'prom-client';

/** How far the schedules are behind, read when Prometheus asks. Each replica gives the same figure. */
@Injectable()
export class Lateness {
  constructor(
    private readonly store: EventStore,
    registry: Registry,
  ) {
    const gauge: Gauge = new Gauge({
      name: 'warren_schedule_lateness_seconds',
      help: 'How long the oldest slot that is due has waited to fire.',
      registers: [registry],
      collect: async () => gauge.set(await orUnknown(this.seconds())),
    });
  }

  private async seconds(): Promise<number> {
    const [row] = await this.store.manager.query<{ first: Date | null }[]>(
      'SELECT min(next_at) AS first FROM scheduler.progress',
    );
    return row?.first ? Math.max(0, Date.now() - row.first.getTime()) / 1000 : 0;
  }
}
