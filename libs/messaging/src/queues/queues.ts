import type { z } from 'zod';
import type { ConsumeOptions, MessageContext, PublishOptions } from '../bus.ts';
import type { Station } from '../stations/definition.ts';
import type { Exchange, Queue } from './definitions.ts';

export type HeaderValue = string | number | boolean | null | Buffer | HeaderValue[] | { [name: string]: HeaderValue };
export type Headers = Record<string, HeaderValue>;

export interface SendOptions extends PublishOptions {
  /** For an exchange. */
  routingKey?: string;
  headers?: Headers;
  /** For a queue with `maxPriority`. */
  priority?: number;
  /** The message expires if it has waited this long in its queue. Not together with `delayMs`. */
  ttlMs?: number;
  /** The broker holds the message for this long, up to 365 days, and routes it then. */
  delayMs?: number;
  /** The default is true. */
  persistent?: boolean;
  /** With false, a message that no queue takes is dropped, and is not `Unroutable`. Direct reply-to needs that. */
  mandatory?: boolean;
  /** The default is `application/json`, or `application/octet-stream` for `bytes`. */
  contentType?: string;
  correlationId?: string;
  replyTo?: string;
}

/** What came with a body. A retry or a replay has the same values as the first attempt. */
export interface Envelope extends MessageContext {
  /** Empty if it was sent straight to the queue. */
  exchange: string;
  routingKey: string;
  headers: Headers;
  messageId?: string;
  correlationId?: string;
  replyTo?: string;
  contentType?: string;
  contentEncoding?: string;
  type?: string;
  appId?: string;
  priority?: number;
  /** In seconds since 1970, if the sender set it. */
  timestamp?: number;
}

export interface QueueContext extends Envelope {
  /** From 1. A failure for `Unavailable` or `Timeout` does not count. */
  attempt: number;
  /** A consumer was lost while it held this message, so it may have taken effect. */
  redelivered: boolean;
  /** Aborts when the connection is lost, and the broker has therefore taken the message back. */
  signal: AbortSignal;
}

export interface StationContext extends Envelope {
  /** The message's position in the station. It rises from 0, and may skip a number. */
  offset: number;
  attempt: number;
  /** Aborts when this member has lost its turn, so that another may have the message. */
  signal: AbortSignal;
}

/** `problem` is the broker's or the socket's own reason, and never holds the password. */
export type Health = { ok: true } | { ok: false; problem: string };

export interface Subscription {
  readonly health: Health;
  /** Takes nothing new, and waits for the handlers under way. */
  stop(): Promise<void>;
}

interface Watched {
  /** Told how the first attempt went, and then of each change. */
  onHealth?: (health: Health) => void;
}

/** `concurrency` is also the prefetch. */
export interface QueueOptions extends ConsumeOptions, Watched {}

export interface Gap {
  /** At most this many messages went before the group read them. Unknown if the station was deleted and made again. */
  missed: number | undefined;
  /** The offset of the next message that the group gets. */
  resumesAt: number;
}

export interface FollowOptions extends Watched {
  /** Where a new group starts: at the oldest retained message, which is the default, or after the newest. */
  from?: 'first' | 'next';
  /** Runs before the first message after a gap, and is retried like a handler. The default logs a warning. */
  onTrimmed?: (gap: Gap) => unknown;
  /** The pause before each retry. The last repeats for as long as it takes. The default is the connection's. */
  retryDelaysMs?: readonly [number, ...number[]];
}

/** Thrown by a handler, it makes the message a dead letter at once. */
export class PermanentFailure extends Error {
  override readonly name = 'PermanentFailure';
}

/** The queues, exchanges and stations of a connection to RabbitMQ. */
export interface Queues {
  /** Sending and consuming declare what they use. This is for a queue that must collect before its consumer has run. */
  declare(...definitions: (Queue | Exchange | Station)[]): Promise<void>;

  /**
   * Resolves once the broker has confirmed the message. Rejects with a `BusError`: `InvalidInput`, `TooLarge`,
   * `Unroutable` (no queue took it), `Refused` (no such exchange, no permission, or declared otherwise),
   * or `Unavailable` or `Timeout`, after which it may or may not arrive.
   */
  send<Payload extends z.ZodType>(
    target: Queue<Payload> | Exchange<Payload> | Station<Payload>,
    payload: z.input<Payload>,
    options?: SendOptions,
  ): Promise<void>;

  /**
   * A message is acknowledged when its handler resolves. If the handler throws, the message is retried without
   * holding up the rest, and at last becomes a dead letter. `Unavailable` and `Timeout` are retried without end.
   * Resolves after the first attempt to start, even a failed one, and keeps trying: see `health`.
   */
  consume<Payload extends z.ZodType>(
    queue: Queue<Payload>,
    handler: (payload: z.output<Payload>, context: QueueContext) => unknown,
    options?: QueueOptions,
  ): Promise<Subscription>;

  /** Joins `group`. One member at a time gets the station's messages, one by one, and the others stand by. */
  follow<Payload extends z.ZodType>(
    station: Station<Payload>,
    group: string,
    handler: (payload: z.output<Payload>, context: StationContext) => unknown,
    options?: FollowOptions,
  ): Promise<Subscription>;
}
