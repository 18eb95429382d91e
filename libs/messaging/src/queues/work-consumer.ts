import { randomInt } from 'node:crypto';
import type { Channel } from 'amqplib';
import type { z } from 'zod';
import type { ConsumerPlan, Delivery } from '../amqp/consumer.ts';
import { handOver } from '../amqp/hand-over.ts';
import type { BusParts } from '../amqp/parts.ts';
import { contextIn, countIn } from '../amqp/properties.ts';
import { pause } from '../amqp/waiting.ts';
import { isTransient, messageOf } from '../bus-error.ts';
import { describeFaults } from '../core/decoding.ts';
import { decodeBody } from './bodies.ts';
import type { Queue } from './definitions.ts';
import { copyOf, envelopeOf } from './envelope.ts';
import { PermanentFailure, type QueueContext } from './queues.ts';

/** Keeps a backlog from racing round the retry queue while every message fails for the same outage. */
const OUTAGE_BRAKE_MS = 250;

const LOSSES = 'warren-losses';
const MAX_LOSSES = 12;

export interface Work<Payload extends z.ZodType> {
  queue: Queue<Payload>;
  concurrency: number;
  declare: (channel: Channel) => Promise<string>;
  handle: (payload: z.output<Payload>, delivery: Delivery) => unknown;
}

export function queueContext({ topology }: BusParts, queue: string, { message, lost }: Delivery): QueueContext {
  return {
    ...envelopeOf(message),
    attempt: countIn(message, topology.marksOf(queue).failures) + 1,
    redelivered: message.fields.redelivered || countIn(message, LOSSES) > 0,
    signal: lost,
  };
}

/** Consumes a durable queue, with retries and dead letters. */
export function workConsumer<Payload extends z.ZodType>(
  { protocol, topology, publisher }: BusParts,
  { queue: definition, concurrency, declare, handle }: Work<Payload>,
): ConsumerPlan {
  const { logger } = protocol;
  const { name: queue, retryDelaysMs = topology.retryDelaysMs } = definition;
  const marks = topology.marksOf(queue);
  const outageDelayMs = retryDelaysMs[0] ?? topology.retryDelaysMs[0];

  function deadLetter(delivery: Delivery, reason: string): Promise<void> {
    logger.error({ queue, reason, ...contextIn(delivery.message) }, 'Dead-lettered a message');
    return handOver(delivery, () => publisher.deadLetter(delivery.message, queue, reason), logger);
  }

  async function retry(delivery: Delivery, error: unknown): Promise<void> {
    const { message } = delivery;
    const after = (delayMs: number, failures: number) => {
      const headers = { [marks.failures]: failures, [LOSSES]: countIn(message, LOSSES) || undefined };
      return handOver(delivery, () => publisher.retry(message, queue, delayMs, headers), logger);
    };
    const failures = countIn(message, marks.failures);
    if (error instanceof PermanentFailure) return deadLetter(delivery, error.message);
    if (isTransient(error)) {
      await pause(Math.min(OUTAGE_BRAKE_MS, outageDelayMs), delivery.interrupted);
      // Left unacknowledged, it keeps its place. But each return counts towards a limit at which the broker may drop it.
      const mayGoBack = definition.maxPriority === undefined && countIn(message, 'x-delivery-count') < 2;
      if (delivery.interrupted.aborted && mayGoBack) return;
      return after(outageDelayMs, failures);
    }
    const delayMs = retryDelaysMs[failures];
    if (delayMs !== undefined) return after(delayMs, failures + 1);
    return deadLetter(delivery, `Failed ${failures === 0 ? 'once' : `${failures + 1} times`}: ${messageOf(error)}`);
  }

  /** A classic queue does not count deliveries, so each loss must be written on a copy. */
  function recentLosses({ message }: Delivery): number {
    if (!message.fields.redelivered || definition.existing) return 0;
    if (definition.maxPriority !== undefined) return 1;
    const losses = countIn(message, 'x-delivery-count');
    return losses >= 3 ? losses : 0;
  }

  /** A message that kills its consumer takes its neighbours with it each time, until random delays part them. */
  function setAside(delivery: Delivery, losses: number): Promise<void> {
    const { message } = delivery;
    if (losses >= MAX_LOSSES) return deadLetter(delivery, `Its consumer was lost ${losses} times`);
    const delayMs = randomInt(1, 1000 * Math.min(2 ** (losses - 1), 60));
    const route = { name: queue, exchange: '', routingKey: queue, needs: [] };
    const copy = copyOf(message, { [marks.failures]: countIn(message, marks.failures), [LOSSES]: losses });
    return handOver(delivery, () => publisher.sendLater(delayMs, route, message.content, copy), logger);
  }

  async function consume(delivery: Delivery): Promise<void> {
    const losses = recentLosses(delivery);
    if (losses > 0) return setAside(delivery, losses + countIn(delivery.message, LOSSES));
    const payload = decodeBody(protocol, definition.payload, delivery.message.content);
    if (!payload.ok) return deadLetter(delivery, describeFaults(payload.faults));
    try {
      await handle(payload.value, delivery);
    } catch (err) {
      logger.warn({ err, queue, ...contextIn(delivery.message) }, 'A handler failed');
      return retry(delivery, err);
    }
    delivery.ack();
  }

  return { name: queue, concurrency, acknowledges: true, declare, consume };
}
