import { setTimeout as sleep } from 'node:timers/promises';
import { isTransient, unavailable } from '../bus-error.ts';
import type { EventContract } from '../contracts.ts';
import type { Answer } from '../core/protocol.ts';
import { ConsumerPool, type Delivery } from './consumer-pool.ts';

export interface DeadLetter {
  routingKey: string;
  group: string;
  body: string;
  reason: string;
}

export interface Listener {
  address: string;
  hear: (body: string) => Promise<void>;
}

// Short, because the publisher is waiting. Its outbox makes the later attempts.
const RETRY_DELAYS_MS = [10, 50];
const MAX_DEAD_LETTERS = 100;

/** What the participants of one in-process broker share: who consumes what. */
export class Router {
  readonly deadLetters: DeadLetter[] = [];
  private readonly servers = new Map<string, ConsumerPool<Answer>>();
  private readonly groups = new Map<string, Map<string, ConsumerPool<void>>>();
  private readonly listeners = new Map<string, Set<Listener>>();

  serversOf(routingKey: string): ConsumerPool<Answer> {
    return getOrCreate(this.servers, routingKey, () => new ConsumerPool(routingKey));
  }

  subscribersOf(routingKey: string, group: string): ConsumerPool<void> {
    const groups = getOrCreate(this.groups, routingKey, () => new Map<string, ConsumerPool<void>>());
    return getOrCreate(groups, group, () => new ConsumerPool(`${routingKey} for ${group}`));
  }

  listenersOf(routingKey: string): Set<Listener> {
    return getOrCreate(this.listeners, routingKey, () => new Set());
  }

  /** Nothing is stored here, so an event is confirmed only when every group has handled it. */
  async publish({ routingKey, groups: required }: EventContract, delivery: Delivery): Promise<void> {
    const groups = this.groups.get(routingKey);
    const absent = required.find((group) => !groups?.get(group)?.consumers.size);
    if (absent !== undefined) throw unavailable(`${absent} has not subscribed to ${routingKey}.`);

    const deliveries: Promise<void>[] = [];
    groups?.forEach((pool, group) => {
      if (pool.consumers.size > 0) deliveries.push(deliverWithRetries(pool, delivery, group, routingKey));
    });
    await (deliveries.length === 1 ? deliveries[0] : Promise.all(deliveries));
  }

  deadLetter(letter: DeadLetter): void {
    if (this.deadLetters.push(letter) > MAX_DEAD_LETTERS) this.deadLetters.shift();
  }
}

async function deliverWithRetries(pool: ConsumerPool<void>, delivery: Delivery, group: string, routingKey: string) {
  for (let failures = 0; ; failures++) {
    try {
      await pool.deliver(delivery);
      return;
    } catch (error) {
      const delayMs = isTransient(error) ? undefined : RETRY_DELAYS_MS[failures];
      if (delayMs === undefined) throw unavailable(`${group} could not handle ${routingKey}.`, error);
      await sleep(delayMs);
    }
  }
}

function getOrCreate<Value>(map: Map<string, Value>, key: string, create: () => NoInfer<Value>): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}
