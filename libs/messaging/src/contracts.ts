import type { z } from 'zod';

/** A request with one reply: all that the bus needs of a job. `defineJob` makes one. */
export interface RpcContract<Request extends z.ZodType = z.ZodType, Reply extends z.ZodType = z.ZodType> {
  readonly kind: 'rpc';
  readonly routingKey: string;
  readonly request: Request;
  readonly reply: Reply;
  /** A thrown error whose `code` is listed here reaches the caller. Any other becomes `Internal`. */
  readonly errors: readonly string[];
  /** The schemas of those errors' `details`, by code. */
  readonly errorDetails?: Readonly<Record<string, z.ZodType>>;
  /** The request is stored until a worker has answered it. */
  readonly durable?: boolean;
  /** The request or its reply holds a secret, so neither is written to disk, dead-lettered or logged. */
  readonly confidential?: boolean;
}

/** A durable fact, which each consumer group gets at least once. */
export interface EventContract<Payload extends z.ZodType = z.ZodType> {
  readonly kind: 'event';
  readonly routingKey: string;
  readonly payload: Payload;
  /** Groups that must get it even if they have never been up. Others get it from their first subscription on. */
  readonly groups: readonly string[];
}

/** A hint for whoever listens now. It is not stored, and may be lost. */
export interface NoticeContract<Payload extends z.ZodType = z.ZodType> {
  readonly kind: 'notice';
  readonly routingKey: string;
  readonly payload: Payload;
}

/** Declares an event. */
export const defineEvent = <Payload extends z.ZodType>({
  name,
  payload,
  groups = [],
}: {
  name: string;
  payload: Payload;
  groups?: readonly string[];
}): EventContract<Payload> => ({ kind: 'event', routingKey: name, payload, groups });

/** Declares a notice. */
export const defineNotice = <Payload extends z.ZodType>({
  name,
  payload,
}: {
  name: string;
  payload: Payload;
}): NoticeContract<Payload> => ({ kind: 'notice', routingKey: name, payload });

/** What the handler of an RPC receives. */
export type RequestOf<Contract extends RpcContract> = z.output<Contract['request']>;

/** What the handler of an RPC returns. */
export type ReplyOf<Contract extends RpcContract> = z.input<Contract['reply']>;

/** What the handler of an event or a notice receives. */
export type PayloadOf<Contract extends EventContract | NoticeContract> = z.output<Contract['payload']>;
