import type { Message, Options } from 'amqplib';
import { z } from 'zod';
import { contextIn, headersFor } from '../amqp/properties.ts';
import { shortText } from './checks.ts';
import { isReserved, sizeOfHeader } from './headers.ts';
import type { Envelope, Headers } from './queues.ts';

/** A delay, a retry and a replay each route a message anew, so its first route travels in headers. */
export const originHeaders = (exchange: string, routingKey: string) => ({
  'warren-exchange': exchange,
  'warren-routing-key': routingKey,
});

// All the properties of a message must fit in one frame, or the broker drops the connection.
const MAX_COPIED_HEADER_BYTES = 60_000;

/** Any client may have set the properties, so one that could not be sent again reads as absent. */
const text = shortText.optional().catch(undefined);
const senderProperties = z.object({
  messageId: text,
  correlationId: text,
  replyTo: text,
  contentType: text,
  contentEncoding: text,
  type: text,
  appId: text,
  priority: z.int().optional().catch(undefined),
  timestamp: z.int().optional().catch(undefined),
});

const deaths = z.array(
  z.object({ queue: z.string(), reason: z.string(), exchange: z.string(), 'routing-keys': z.array(z.string()) }),
);

/** The broker's record of why it moved a message out of `queue`. */
export const deathIn = ({ properties }: Message, queue: string) =>
  deaths.safeParse(properties.headers?.['x-death']).data?.find((death) => death.queue === queue);

function originOf(message: Message): { exchange: string; routingKey: string } {
  const { headers } = message.properties;
  const { fields } = message;
  const death = deathIn(message, fields.routingKey);
  return {
    exchange: text.parse(headers?.['warren-exchange']) ?? death?.exchange ?? fields.exchange,
    routingKey: text.parse(headers?.['warren-routing-key']) ?? death?.['routing-keys'][0] ?? fields.routingKey,
  };
}

const senderHeaders = ({ properties }: Message) =>
  Object.entries((properties.headers ?? {}) as Headers).filter(([name]) => !isReserved(name));

export const envelopeOf = (message: Message): Envelope => ({
  ...originOf(message),
  ...senderProperties.parse(message.properties),
  ...contextIn(message),
  headers: Object.fromEntries(senderHeaders(message)),
});

/** Leaves behind what would act on the copy too: `expiration`, `user_id` and `CC`. An undefined header is removed. */
export function copyOf(message: Message, headers: object = {}): Options.Publish {
  const { exchange, routingKey } = originOf(message);
  let room = MAX_COPIED_HEADER_BYTES;
  const fitting = senderHeaders(message).filter(([name, value]) => {
    const size = sizeOfHeader(name, value);
    if (size <= room) room -= size;
    else return false;
    return true;
  });
  return {
    ...senderProperties.parse(message.properties),
    persistent: true,
    mandatory: true,
    headers: {
      ...Object.fromEntries(fitting),
      ...headersFor(contextIn(message)),
      ...originHeaders(exchange, routingKey),
      ...headers,
    },
  };
}
