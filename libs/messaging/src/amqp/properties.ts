import type { Message } from 'amqplib';
import { z } from 'zod';
import type { MessageContext } from '../bus.ts';
import { contextOf } from '../core/protocol.ts';

export const JSON_TYPE = 'application/json';

// All the properties of a message must fit in one frame, or the broker drops the connection.
const MAX_HEADER_LENGTH = 500;
export const clipped = (text: string) => text.slice(0, MAX_HEADER_LENGTH);

const count = z.int().min(0).catch(0);

/** Any client may have set the header, so whatever is not a count reads as 0. */
export const countIn = ({ properties }: Message, header: string) => count.parse(properties.headers?.[header] ?? 0);

export const contextIn = ({ properties }: Message) => contextOf(properties.headers?.['request-id']);

export const headersFor = ({ requestId }: MessageContext) =>
  requestId === undefined ? undefined : { 'request-id': clipped(requestId) };
