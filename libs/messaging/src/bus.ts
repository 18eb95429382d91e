import type { z } from 'zod';
import type { EventContract, NoticeContract, RpcContract } from './contracts.ts';
import type { JobContext } from './jobs/job-context.ts';
import type { RunningWorker, Worker } from './workers/worker.ts';

export interface MessageContext {
  /** Ties the log lines of one outside request together across services. */
  requestId?: string;
}

export interface CallOptions extends MessageContext {
  /** How long to wait for the reply. The job is not started after that. The default is 10 s. */
  timeoutMs?: number;
  /** For the worker's `authorize` and handlers, as `requestHeaders`. */
  headers?: Readonly<Record<string, string>>;
  /** Sent as `message_id`. A durable job gets a random one by default. */
  idempotencyKey?: string;
}

export interface DispatchOptions extends CallOptions {
  /** The job is not started after this long. By default it has no deadline. */
  timeoutMs?: number;
  /** A queue of yours on RabbitMQ, for a reply that may outlive this process. */
  replyTo?: { queue: string; correlationId: string };
}

export interface PublishOptions extends MessageContext {
  messageId?: string;
}

export interface ConsumeOptions {
  /** The most messages that this consumer handles at once. */
  concurrency?: number;
}

export type Handler<Message, Result = void, Context = MessageContext> = (
  message: Message,
  context: Context,
) => Result | Promise<Result>;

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

  /** Sends a job without waiting for its result. Resolves once the broker has confirmed it. */
  dispatch<Request extends z.ZodType>(
    contract: RpcContract<Request>,
    request: z.input<Request>,
    options?: DispatchOptions,
  ): Promise<void>;

  /** Starts an instance of a worker. `drain` and `close` stop it. */
  serve<State, Jobs extends RpcContract>(worker: Worker<State, Jobs>): Promise<RunningWorker<State>>;

  /** Serves one job, where a worker's state and hooks are not needed. */
  handle<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    handler: Handler<z.output<Request>, z.input<Reply>, JobContext>,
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
