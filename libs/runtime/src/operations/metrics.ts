import type { EventStore } from '@warren/event-store';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';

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
    const { stores } = this;
    new Gauge({
      name: 'warren_outbox_messages',
      help: 'Committed messages that the bus has not confirmed yet.',
      labelNames: ['service'],
      registers: [this.registry],
      async collect() {
        for (const [service, store] of stores) this.set({ service }, await store.backlog().catch(() => NaN));
      },
    });
  }

  watch(service: string, store: EventStore): void {
    this.stores.set(service, store);
  }
}
