import type { EventStore } from '@warren/event-store';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import { orUnknown } from './gauges.ts';

/** The metrics that every process has. Services add their own to `registry`. */
export class Metrics {
  readonly registry = new Registry();
  readonly requests = new Histogram({
    name: 'warren_http_request_duration_seconds',
    help: 'HTTP requests, by status.',
    labelNames: ['status'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
    registers: [this.registry],
  });
  private readonly stores = new Map<string, EventStore>();

  constructor() {
    collectDefaultMetrics({ register: this.registry });
    new Gauge({
      name: 'warren_info',
      help: 'Always 1. It marks the processes of Warren.',
      registers: [this.registry],
    }).set(1);
    this.addStoreGauge('warren_outbox_messages', 'Committed messages that the bus has not confirmed yet.', (store) =>
      store.backlog(),
    );
    this.addStoreGauge(
      'warren_outbox_oldest_age_seconds',
      'How long the oldest message has waited for the bus, or a firing for its run.',
      (store) => store.backlogAgeSeconds(),
    );
  }

  watch(service: string, store: EventStore): void {
    this.stores.set(service, store);
  }

  watchDeadLetters(count: () => Promise<number>): void {
    const gauge: Gauge = new Gauge({
      name: 'warren_dead_letters',
      help: 'Messages that the bus has set aside, because they could not be handled.',
      registers: [this.registry],
      collect: async () => gauge.set(await orUnknown(count())),
    });
  }

  private addStoreGauge(name: string, help: string, read: (store: EventStore) => Promise<number>): void {
    const gauge: Gauge = new Gauge({
      name,
      help,
      labelNames: ['service'],
      registers: [this.registry],
      collect: async () => {
        await Promise.all(
          [...this.stores].map(async ([service, store]) => gauge.set({ service }, await orUnknown(read(store)))),
        );
      },
    });
  }
}
