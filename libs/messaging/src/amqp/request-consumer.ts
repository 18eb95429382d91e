import type { Message } from 'amqplib';
import type { z } from 'zod';
import { messageOf, unavailable } from '../bus-error.ts';
import type { Handler } from '../bus.ts';
import type { RpcContract } from '../contracts.ts';
import type { ConsumerPlan, Delivery } from './consumer.ts';
import { handOver } from './hand-over.ts';
import type { BusParts } from './parts.ts';
import { contextIn } from './properties.ts';

export function requestConsumer<Request extends z.ZodType>(
  { protocol, topology, publisher, courier }: BusParts,
  contract: RpcContract<Request>,
  handler: Handler<z.output<Request>, unknown>,
  concurrency: number,
): ConsumerPlan {
  const { routingKey, confidential } = contract;
  const { logger } = protocol;
  const queue = topology.requestQueue(routingKey);

  const reply = (request: Message, body: string) =>
    courier.reply(request, body).catch((error: unknown) => {
      logger.warn({ routingKey, reason: messageOf(error), ...contextIn(request) }, 'Dropped a reply');
    });
  const refuse = (request: Message, reason: string) => reply(request, protocol.encodeFailure(unavailable(reason)));

  async function consume(delivery: Delivery): Promise<void> {
    const { message, ack } = delivery;
    if (hasExpired(delivery)) {
      ack();
      return;
    }
    if (message.fields.redelivered) {
      // It may have taken effect already, and only the caller knows whether it is safe to repeat.
      ack();
      return refuse(message, `The replica that took ${routingKey} was lost before it answered.`);
    }

    const context = contextIn(message);
    const { body, refusal } = await protocol.answer(contract, handler, message.content, context);
    if (refusal === undefined || message.properties.replyTo) {
      ack();
      await reply(message, body);
    } else if (confidential) {
      logger.warn({ routingKey, ...context }, 'Dropped an invalid request');
    } else {
      logger.error({ routingKey, reason: refusal, ...context }, 'Dead-lettered a message');
      await handOver(delivery, () => publisher.deadLetter(message, queue, refusal), logger);
    }
  }

  return {
    name: queue,
    concurrency,
    // RabbitMQ may page even a transient message out while it waits in a queue or for its acknowledgement.
    acknowledges: !confidential,
    declare: (channel) => topology.declareRequestQueue(channel, routingKey),
    consume,
    shed: (message) => void refuse(message, `Too many requests are waiting for ${routingKey}.`),
  };
}

/** The broker drops what expires in its queue. This covers the wait here, and needs no clocks to agree. */
function hasExpired({ message, receivedAt }: Delivery): boolean {
  const lifetimeMs = Number(message.properties.expiration);
  // An expiration of 0 means "only if a consumer is free", which the delivery has shown.
  return lifetimeMs > 0 && performance.now() - receivedAt > lifetimeMs;
}
