import type { Message } from 'amqplib';
import { messageOf, unavailable } from '../bus-error.ts';
import type { Limiter } from '../core/limiter.ts';
import type { Endpoint } from '../core/protocol.ts';
import type { Arrival } from '../jobs/job-context.ts';
import type { ConsumerPlan, Delivery } from './consumer.ts';
import { handOver } from './hand-over.ts';
import type { BusParts } from './parts.ts';
import { contextIn } from './properties.ts';

export function requestConsumer(
  { protocol, topology, publisher, courier }: BusParts,
  endpoint: Endpoint,
  limiter: Limiter,
): ConsumerPlan {
  const { contract } = endpoint;
  const { routingKey, confidential } = contract;
  const { logger } = protocol;
  const queue = topology.requestQueue(routingKey);

  const reply = (request: Message, body: string) =>
    courier.reply(request, body).catch((error: unknown) => {
      logger.warn({ routingKey, reason: messageOf(error), ...contextIn(request) }, 'Dropped a reply');
    });
  async function refuse(request: Message, reason: string): Promise<void> {
    if (request.properties.replyTo) await reply(request, protocol.encodeFailure(unavailable(reason)));
    else logger.warn({ routingKey, reason, ...contextIn(request) }, 'Dropped a job with no caller');
  }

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

    const answer = await protocol.answer(endpoint, message.content, arrivalOf(delivery));
    const { body, refusal, isDropped } = answer;
    if (message.properties.replyTo) {
      ack();
      if (!isDropped) await reply(message, body);
    } else if (refusal === undefined || confidential) {
      ack();
      protocol.reportUnheard(contract, answer);
    } else {
      logger.error({ routingKey, reason: refusal, ...contextIn(message) }, 'Dead-lettered a message');
      await handOver(delivery, () => publisher.deadLetter(message, queue, refusal), logger);
    }
  }

  return {
    name: queue,
    concurrency: limiter.concurrency,
    limiter,
    // RabbitMQ may page even a transient message out while it waits in a queue or for its acknowledgement.
    acknowledges: !confidential,
    declare: (channel) => topology.declareRequestQueue(channel, routingKey),
    consume,
    shed: (message) => void refuse(message, `Too many requests are waiting for ${routingKey}.`),
  };
}

function arrivalOf({ message, receivedAt, lost }: Delivery): Arrival {
  const { expiration, messageId, headers } = message.properties as {
    expiration?: string;
    messageId?: string;
    headers?: Arrival['headers'];
  };
  const lifetimeMs = Number(expiration);
  const deadline = lifetimeMs > 0 ? Date.now() + lifetimeMs - (performance.now() - receivedAt) : undefined;
  return { requestId: contextIn(message).requestId, deadline, messageId, headers, lost };
}

/** The broker drops what expires in its queue. This covers the wait here, and needs no clocks to agree. */
function hasExpired({ message, receivedAt }: Delivery): boolean {
  const lifetimeMs = Number(message.properties.expiration);
  // An expiration of 0 means "only if a consumer is free", which the delivery has shown.
  return lifetimeMs > 0 && performance.now() - receivedAt > lifetimeMs;
}
