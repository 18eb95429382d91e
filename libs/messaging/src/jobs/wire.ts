import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { CallOptions } from '../bus.ts';
import type { RpcContract } from '../contracts.ts';
import { checked, shortText } from '../queues/checks.ts';
import { bytes, defineExchange, defineQueue } from '../queues/definitions.ts';

/*
 * A job on the wire. Any AMQP client can send or serve one.
 *
 * Request  To the direct exchange `<namespace>.rpc`, with the job's name as its routing key. The body is JSON.
 *          `reply_to` and `correlation_id` ask for a reply, and `message_id` is the idempotency key.
 *          `expiration`, and for a durable job the header `deadline` too, say when it is no longer started.
 * Queue    `<namespace>.rpc.<name>`, or for a durable job the work queue `<namespace>.jobs.<name>`.
 * Reply    To the default exchange, with `reply_to` as its routing key and the same `correlation_id`:
 *          `{"ok":true,"value":…}` or `{"ok":false,"error":{"code","message","details"}}`.
 */

/** In milliseconds since 1970. `expiration` cannot tell a worker how long a job has waited already. */
export const DEADLINE_HEADER = 'deadline';

export const jobExchange = (namespace: string) =>
  defineExchange({ name: `${namespace}.rpc`, type: 'direct', payload: bytes });

/** The work queue beneath a durable job. */
export const jobQueue = (name: string, namespace = 'warren') =>
  defineQueue({
    name: `${namespace}.jobs.${name}`,
    payload: bytes,
    bindings: [{ exchange: jobExchange(namespace), key: name }],
  });

/** A reply's body, for whoever reads replies from a queue of their own. */
export const jobReply = z.discriminatedUnion('ok', [
  z.object({ ok: z.literal(true), value: z.unknown().optional() }),
  z.object({
    ok: z.literal(false),
    error: z.object({ code: z.string(), message: z.string(), details: z.unknown().optional() }),
  }),
]);

const LAST_DATE = 8.64e15;
const deadline = z
  .union([z.number(), z.string().regex(/^\d+$/).transform(Number)])
  .pipe(z.number().min(0).max(LAST_DATE));

/** Any client may have set the header, so whatever is not a time reads as no deadline. */
export const deadlineIn = (headers: Record<string, unknown> | undefined) =>
  headers?.[DEADLINE_HEADER] === undefined ? undefined : deadline.safeParse(headers[DEADLINE_HEADER]).data;

// All the properties of a message must fit in one frame, or the broker drops the connection and every call on it.
const MAX_HEADER_BYTES = 2000;
const RESERVED_HEADER = /^(x-.*|CC|BCC|deadline)$/;
const callerProperties = z.object({
  idempotencyKey: shortText.optional(),
  headers: z
    .record(shortText, z.string())
    .refine(
      (headers) => Buffer.byteLength(JSON.stringify(headers)) <= MAX_HEADER_BYTES,
      `May be ${MAX_HEADER_BYTES} bytes at most`,
    )
    .refine(
      (headers) => !Object.keys(headers).some((name) => RESERVED_HEADER.test(name)),
      '`CC`, `BCC`, `deadline` and `x-…` are reserved',
    )
    .optional(),
});

/** The properties that a request gets from its job and its caller's options. */
export function requestProperties(
  { routingKey, durable = false }: RpcContract,
  options: CallOptions,
  timeoutMs: number | undefined,
) {
  const { headers, idempotencyKey = durable ? randomUUID() : undefined } = options;
  if (options.headers !== undefined || options.idempotencyKey !== undefined) {
    checked(callerProperties, { headers, idempotencyKey }, `options for ${routingKey}`);
  }
  const hasDeadline = durable && timeoutMs !== undefined;
  return {
    persistent: durable,
    messageId: idempotencyKey,
    headers: hasDeadline ? { ...headers, [DEADLINE_HEADER]: Date.now() + Math.ceil(timeoutMs) } : headers,
  };
}
