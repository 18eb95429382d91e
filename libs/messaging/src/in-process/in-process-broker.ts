import type { BusOptions } from '../bus-options.ts';
import type { Bus } from '../bus.ts';
import { Protocol } from '../core/protocol.ts';
import { InProcessBus } from './in-process-bus.ts';
import { type DeadLetter, Router } from './router.ts';

/** Stands in for RabbitMQ when every participant lives in one process. */
export class InProcessBroker {
  private readonly router = new Router();

  /** The latest events that failed their schema, oldest first. */
  get deadLetters(): readonly DeadLetter[] {
    return this.router.deadLetters;
  }

  connect(options: BusOptions = {}): Bus {
    return new InProcessBus(this.router, new Protocol(options));
  }
}
