import { unavailable } from '../bus-error.ts';
import type { Limiter } from '../core/limiter.ts';
import type { Arrival } from '../jobs/job-context.ts';

export interface Delivery {
  body: string;
  context: Arrival;
  /** Set once nobody waits for the outcome. */
  expired?: boolean;
  /** Its sender would never learn that it was turned away, so a draining consumer still runs it. */
  isOneWay?: boolean;
}

export interface Consumer<Result> {
  limiter: Limiter;
  consume: (delivery: Delivery) => Promise<Result>;
}

const NOT_STARTED = Symbol('not started');

/** The replicas that share one queue's worth of messages. */
export class ConsumerPool<Result> {
  readonly consumers = new Set<Consumer<Result>>();

  constructor(private readonly name: string) {}

  assertServed(): void {
    this.leastLoaded();
  }

  async deliver(delivery: Delivery): Promise<Result> {
    while (!delivery.expired) {
      const consumer = this.leastLoaded();
      // A consumer may drain while the delivery waits for it. Another then takes over.
      const result = await consumer.limiter.run<Result | typeof NOT_STARTED>(() =>
        (delivery.isOneWay ?? this.consumers.has(consumer)) && !delivery.expired
          ? consumer.consume(delivery)
          : NOT_STARTED,
      );
      if (result !== NOT_STARTED) return result;
    }
    throw unavailable(`A message for ${this.name} expired.`);
  }

  private leastLoaded(): Consumer<Result> {
    let best: Consumer<Result> | undefined;
    for (const consumer of this.consumers) {
      if (!best || consumer.limiter.load < best.limiter.load) best = consumer;
    }
    if (!best) throw unavailable(`Nobody serves ${this.name}.`);
    return best;
  }
}
