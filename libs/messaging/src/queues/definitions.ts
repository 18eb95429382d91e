import { types } from 'node:util';
import { z } from 'zod';
import { checked, milliseconds, resourceName, shortText } from './checks.ts';

/** As a `payload`, leaves bodies as they are. Any other schema means UTF-8 JSON. */
export const bytes: z.ZodType<Buffer, Uint8Array> = z.custom<Buffer>(
  (value) => types.isUint8Array(value),
  'Must be bytes',
);

interface Definition<Payload extends z.ZodType> {
  /** Its name on the broker, exactly. The namespace is not added. */
  readonly name: string;
  readonly payload: Payload;
  /** Someone else declares it. It is used as it is, and its absence is an error. */
  readonly existing?: boolean;
}

/** Passes each message to the queues whose bindings match it. */
export interface Exchange<Payload extends z.ZodType = z.ZodType> extends Definition<Payload> {
  readonly kind: 'exchange';
  /** Needed unless it is `existing`. */
  readonly type?: 'fanout' | 'direct' | 'topic' | 'headers';
}

export interface Binding {
  readonly exchange: Exchange;
  /** For a direct exchange, the routing key. For a topic exchange, a pattern: `*` is one word, `#` any number. */
  readonly key?: string;
  /** For a headers exchange, the values to look for. */
  readonly headers?: Readonly<Record<string, string | number | boolean>>;
  /** How many of `headers` must match. The default is `all`. */
  readonly match?: 'all' | 'any';
}

/** A durable work queue. Each message goes to one consumer, at least once. */
export interface Queue<Payload extends z.ZodType = z.ZodType> extends Definition<Payload> {
  readonly kind: 'queue';
  readonly bindings?: readonly Binding[];
  /**
   * Declared as other clients do, durable and with no arguments but for `maxPriority` and `ttlMs`, so that they can
   * declare it too. The broker then drops what expires, and does not count a message's deliveries.
   */
  readonly plain?: boolean;
  /** Lets messages have a `priority` from 0 up to this. The highest goes first. */
  readonly maxPriority?: number;
  /** A message that has waited this long becomes a dead letter. */
  readonly ttlMs?: number;
  /** The pause before each retry. After the last, the message is a dead letter. The default is the connection's. */
  readonly retryDelaysMs?: readonly number[];
}

const common = { name: resourceName, payload: z.custom(isSchema, 'Must be a zod schema, or `bytes`') };
const existing = z.boolean().optional();

const isReserved = ({ name, existing }: { name: string; existing?: boolean }) => !existing && name.startsWith('amq.');
const RESERVED = { path: ['name'], error: 'Only the broker declares names that start with `amq.`: set `existing`' };

const exchangeSchema = z
  .strictObject({ ...common, existing, type: z.enum(['fanout', 'direct', 'topic', 'headers']).optional() })
  .refine(({ type, existing }) => existing === true || type !== undefined, { path: ['type'], error: 'Required' })
  .refine((exchange) => !isReserved(exchange), RESERVED);

const bindingSchema = z
  .strictObject({
    exchange: z.looseObject({ kind: z.literal('exchange'), type: z.string().optional() }),
    key: shortText.optional(),
    headers: z
      .record(shortText, z.union([z.string(), z.number(), z.boolean()]))
      .refine((headers) => !Object.keys(headers).some((name) => name.startsWith('x-')), {
        error: 'The broker does not match on names that start with `x-`',
      })
      .optional(),
    match: z.enum(['all', 'any']).optional(),
  })
  .refine(({ exchange: { type }, key }) => key !== undefined || (type !== 'direct' && type !== 'topic'), {
    path: ['key'],
    error: 'Required for a direct or topic exchange',
  })
  .refine(({ exchange: { type }, headers }) => type === undefined || (type === 'headers') === (headers !== undefined), {
    path: ['headers'],
    error: 'Required for a headers exchange, and for no other',
  });

const queueSchema = z
  .strictObject({
    ...common,
    existing,
    bindings: z.array(bindingSchema).optional(),
    plain: z.boolean().optional(),
    maxPriority: z.int().min(1).max(255).optional(),
    ttlMs: milliseconds.min(1).optional(),
    retryDelaysMs: z.array(milliseconds.min(1)).optional(),
  })
  .refine(({ existing, maxPriority, ttlMs }) => !existing || (maxPriority ?? ttlMs) === undefined, {
    error: 'Whoever declares an existing queue sets its `maxPriority` and `ttlMs`',
  })
  .refine((queue) => !isReserved(queue), RESERVED);

export function isSchema(value: unknown): boolean {
  return typeof (value as Partial<z.ZodType> | undefined)?.safeParse === 'function';
}

/** Throws `InvalidInput` for settings that the broker would refuse or ignore. */
export function defineExchange<Payload extends z.ZodType>(
  exchange: Omit<Exchange<Payload>, 'kind'>,
): Exchange<Payload> {
  checked(exchangeSchema, exchange, `exchange ${exchange.name}`);
  return { kind: 'exchange', ...exchange };
}

/** Throws `InvalidInput` for settings that the broker would refuse or ignore. */
export function defineQueue<Payload extends z.ZodType>(queue: Omit<Queue<Payload>, 'kind'>): Queue<Payload> {
  checked(queueSchema, queue, `queue ${queue.name}`);
  return { kind: 'queue', ...queue };
}
