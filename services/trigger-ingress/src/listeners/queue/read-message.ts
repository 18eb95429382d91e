import { isUint8Array } from 'node:util/types';
import { type Json, type JsonObject, limits, type QueueConfig } from '@warren/contracts';
import type { HeaderValue, QueueContext } from '@warren/messaging';
import { Rejection } from '../../deliveries/rejection.ts';
import { type Body, parseBody } from '../../http/parse-body.ts';
import { jsonBytesOf } from '../sources.ts';

/** No later attempt would read it either. */
export class UnreadableMessage extends Error {
  override readonly name = 'UnreadableMessage';
}

const binary = (bytes: Uint8Array): JsonObject => ({ base64: Buffer.from(bytes).toString('base64') });

function headerOf(value: HeaderValue, depth = 0): Json {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (isUint8Array(value)) return binary(value);
  if (depth >= limits.jsonDepth)
    throw new UnreadableMessage(`Its headers nest deeper than ${limits.jsonDepth} levels.`);
  if (Array.isArray(value)) return value.map((item) => headerOf(item, depth + 1));
  // The client's way to write a timestamp, a decimal, or a table that has this key itself.
  if (value['!'] === 'decimal') {
    const { digits, places } = value.value as Record<'digits' | 'places', number>;
    return digits / 10 ** places;
  }
  const isTyped = value['!'] === 'timestamp' || value['!'] === 'table';
  const plain = isTyped ? (value.value ?? null) : value;
  if (typeof plain !== 'object' || plain === null) return plain;
  return Object.fromEntries(Object.entries(plain).map(([name, item]) => [name, headerOf(item, depth + 1)]));
}

/** A type for `parseBody` that gives the format that the trigger asks for, in the charset that the sender names. */
function typeToRead(format: QueueConfig['format'], { contentType = '', contentEncoding = '' }: QueueContext) {
  const [, essence = '', parameters = ''] = /^([^;]*)(.*)$/s.exec(contentType) ?? [];
  // Python's clients put the charset where a compression belongs.
  const isCharset = /^(?:utf-?16|iso|windows|latin)[\w-]*$/i.test(contentEncoding);
  const charset = isCharset ? `;charset=${contentEncoding.replace(/^latin[-_]/i, 'latin')}` : '';
  const type = essence.trim().toLowerCase();
  if (format === 'json' || (format === 'auto' && /[/+](?:x-)?json$/.test(type))) {
    return `application/json${parameters}${charset}`;
  }
  return format === 'auto' && type === '' && !isCharset ? undefined : `text/plain${parameters}${charset}`;
}

async function bodyOf(bytes: Buffer, context: QueueContext, { format, maxBodySize }: QueueConfig): Promise<Body> {
  if (bytes.length > maxBodySize) {
    throw new UnreadableMessage(`Its body of ${bytes.length} bytes is over the limit of ${maxBodySize} bytes.`);
  }
  const isCompressed = /^(?:gzip|deflate|br|zstd|bzip2)$/i.test(context.contentEncoding ?? '');
  if (format === 'binary' || (format === 'auto' && isCompressed)) return { format: 'binary', value: binary(bytes) };
  const body = await parseBody(bytes, typeToRead(format, context)).catch((error: unknown) => {
    throw error instanceof Rejection ? new UnreadableMessage(error.message) : error;
  });
  if (format === 'json' && body.format === 'none') throw new UnreadableMessage('Its body is empty, and so not JSON.');
  if (format === 'text' && body.format === 'binary') throw new UnreadableMessage('Its body is not text.');
  return format === 'text' && body.format === 'none' ? { format, value: '' } : body;
}

/** What the sender gave besides the body. */
function propertiesOf(context: QueueContext): JsonObject {
  const { exchange, routingKey, headers, messageId, correlationId, replyTo, contentType, type, appId } = context;
  const { contentEncoding, priority, timestamp } = context;
  const optional = {
    messageId,
    correlationId,
    replyTo,
    contentType,
    contentEncoding,
    type,
    appId,
    priority,
    timestamp,
  };
  return {
    exchange,
    routingKey,
    headers: headerOf(headers),
    ...Object.fromEntries(Object.entries(optional).map(([name, value]) => [name, value ?? null])),
  };
}

/** The trigger's output for a message, and its size as JSON. */
export async function readMessage(bytes: Buffer, context: QueueContext, config: QueueConfig) {
  const { format, value: body } = await bodyOf(bytes, context, config);
  const { redelivered } = context;
  const receivedAt = new Date().toISOString();
  const output = { body, format, queue: config.queue, ...propertiesOf(context), redelivered, receivedAt };
  const size = jsonBytesOf(output);
  if (size > limits.triggerOutputBytes) {
    throw new UnreadableMessage(`As JSON, it is over the limit of ${limits.triggerOutputBytes} bytes.`);
  }
  return { output, size };
}
