import type { z } from 'zod';
import type { EventContract, NoticeContract, RpcContract } from './contracts.ts';

export interface MessageContext {
  /** Ties the log lines of one outside request together across services. */
  requestId?: string;
}

export interface CallOptions extends MessageContext {
  timeoutMs?: number;
}

export interface PublishOptions extends MessageContext {
  messageId?: string;
}

export interface ConsumeOptions {
  /** The most messages that this consumer handles at once. */
  concurrency?: number;
}

export type Handler<Message, Result = void> = (message: Message, context: MessageContext) => Result | Promise<Result>;

/** One participant's end of the bus. */
export interface Bus {
  /** Names this participant alone, for notices that are meant for it. */
  readonly address: string;

  /** Rejects with a `BusError`. */
  call<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    request: z.input<Request>,
    options?: CallOptions,
  ): Promise<z.output<Reply>>;

  handle<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    handler: Handler<z.output<Request>, z.input<Reply>>,
    options?: ConsumeOptions,
  ): Promise<void>;

  /** Resolves once the event can no longer be lost. After a rejection it may or may not arrive. */
  publish<Payload extends z.ZodType>(
    contract: EventContract<Payload>,
    payload: z.input<Payload>,
    options?: PublishOptions,
  ): Promise<void>;

  /** `publish` for a body that is JSON text already, as an outbox keeps it. */
  publishEncoded(contract: EventContract, body: string, options?: PublishOptions): Promise<void>;

  /** Replicas that share a `group` share its events. An event is acknowledged when its handler resolves. */
  subscribe<Payload extends z.ZodType>(
    contract: EventContract<Payload>,
    group: string,
    handler: Handler<z.output<Payload>>,
    options?: ConsumeOptions,
  ): Promise<void>;

  /** Tells every listener, this participant included, or only the one at `to`. Never throws. */
  notify<Payload extends z.ZodType>(
    contract: NoticeContract<Payload>,
    payload: z.input<Payload>,
    options?: { to?: string },
  ): void;

  listen<Payload extends z.ZodType>(
    contract: NoticeContract<Payload>,
    handler: Handler<z.output<Payload>>,
  ): Promise<void>;

  /** Runs when notices may have been missed, so that caches can be dropped. */
  onReconnect(listener: () => void): void;

  /** Connected, with every consumer running. */
  isReady(): boolean;

  /** Takes no more requests or events, and waits for the handlers under way. Sending and notices still work. */
  drain(): Promise<void>;

  close(): Promise<void>;
}
