import type { z } from 'zod';
import type { Handler } from '../bus.ts';
import type { EventContract } from '../contracts.ts';
import { workConsumer } from '../queues/work-consumer.ts';
import type { ConsumerPlan } from './consumer.ts';
import type { BusParts } from './parts.ts';
import { contextIn } from './properties.ts';

/** A group's events are a work queue that the namespace names, declares and binds. */
export function eventConsumer<Payload extends z.ZodType>(
  parts: BusParts,
  { routingKey, payload }: EventContract<Payload>,
  group: string,
  handler: Handler<z.output<Payload>>,
  concurrency: number,
): ConsumerPlan {
  const { topology } = parts;
  return workConsumer(parts, {
    queue: { kind: 'queue', name: topology.eventQueue(routingKey, group), payload, existing: true },
    concurrency,
    declare: (channel) => topology.declareEventQueue(channel, routingKey, group),
    handle: (event, { message }) => handler(event, contextIn(message)),
  });
}
