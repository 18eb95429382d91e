import type { z } from 'zod';
import { isTransient, messageOf } from '../bus-error.ts';
import type { Handler } from '../bus.ts';
import type { EventContract } from '../contracts.ts';
import { describeFaults } from '../core/decoding.ts';
import type { ConsumerPlan, Delivery } from './consumer.ts';
import { handOver } from './hand-over.ts';
import type { BusParts } from './parts.ts';
import { contextIn, countIn } from './properties.ts';
import { pause } from './waiting.ts';

/** Keeps a backlog from racing round the retry queue while every event fails for the same outage. */
const OUTAGE_BRAKE_MS = 250;

export function eventConsumer<Payload extends z.ZodType>(
  { protocol, topology, publisher }: BusParts,
  { routingKey, payload }: EventContract<Payload>,
  group: string,
  handler: Handler<z.output<Payload>>,
  concurrency: number,
): ConsumerPlan {
  const { logger } = protocol;
  const { retryDelaysMs } = topology;
  const queue = topology.eventQueue(routingKey, group);

  function deadLetter(delivery: Delivery, reason: string): Promise<void> {
    logger.error({ routingKey, group, reason, ...contextIn(delivery.message) }, 'Dead-lettered a message');
    return handOver(delivery, () => publisher.deadLetter(delivery.message, queue, reason), logger);
  }

  async function retry(delivery: Delivery, error: unknown): Promise<void> {
    const after = (delayMs: number, failures: number) =>
      handOver(delivery, () => publisher.retry(delivery.message, queue, delayMs, failures), logger);
    const failures = countIn(delivery.message, 'failures');
    if (isTransient(error)) {
      await pause(Math.min(OUTAGE_BRAKE_MS, retryDelaysMs[0]), delivery.interrupted);
      return after(retryDelaysMs[0], failures);
    }
    const delayMs = retryDelaysMs[failures];
    if (delayMs !== undefined) return after(delayMs, failures + 1);
    return deadLetter(delivery, `Failed ${failures + 1} times: ${messageOf(error)}`);
  }

  async function consume(delivery: Delivery): Promise<void> {
    const event = protocol.decode(payload, delivery.message.content);
    if (!event.ok) return deadLetter(delivery, describeFaults(event.faults));
    const context = contextIn(delivery.message);
    try {
      await handler(event.value, context);
    } catch (err) {
      logger.warn({ err, routingKey, group, ...context }, 'An event handler failed');
      return retry(delivery, err);
    }
    delivery.ack();
  }

  return {
    name: queue,
    concurrency,
    acknowledges: true,
    declare: (channel) => topology.declareEventQueue(channel, routingKey, group),
    consume,
  };
}
