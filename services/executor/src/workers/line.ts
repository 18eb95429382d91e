import { WORKER_REPLIES_PREFIX } from '@warren/contracts';
import { bytes, type Connection, defineJob, defineQueue, type Health, type Queue } from '@warren/messaging';
import { type BrokerAddress, UserBroker } from '@warren/runtime/user-broker';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { connectionFailure, type Guard } from '../nodes/integrations/network.ts';
import type { Caller, JobOrder } from '../nodes/node-type.ts';
import type { JobRow } from './job-table.ts';

/** This much silence means that the replies which had gathered are read. */
const QUIET_MS = 1500;
const LONGEST_CATCH_UP_MS = 30_000;
/** A connection with a fault is replaced this often. Asking for its address also mends a virtual host that was lost. */
const REPLACE_MS = 3000;
/** A reply that could not be stored comes again each second, to one replica or another. */
const COMES_AGAIN_MS = 10_000;
const REPLIES_AT_ONCE = 8;

interface Plan {
  organisationId: string;
  /** Whether the address is worth asking for while the line works. */
  mayMove: boolean;
  findAddress(): Promise<BrokerAddress>;
  /** The reply is acknowledged when this resolves. */
  onReply(token: string | undefined, body: Uint8Array): Promise<void>;
  guard: Guard;
}

/** This replica's connection to one broker of one organisation. Jobs go out on it, and anyone's replies come in. */
export class Line {
  usedAt = Date.now();
  private isListening = false;
  private readonly replies: Queue<typeof bytes>;
  private current?: { url: string; broker: UserBroker; openedAt: number };
  private opening?: Promise<Connection>;
  private catchUp = { quietAt: Date.now() + LONGEST_CATCH_UP_MS, endsAt: 0 };
  private readonly unstored = new LRUCache<string, true>({ max: 10_000, ttl: COMES_AGAIN_MS });

  constructor(private readonly plan: Plan) {
    // By organisation, since several may register one broker.
    this.replies = defineQueue({ name: WORKER_REPLIES_PREFIX + plan.organisationId, payload: bytes });
  }

  /** A reply that came in time may still be with the broker, because this replica was not listening or could not store it. */
  mayYetHear(token: string): boolean {
    return this.mayBeBehind || this.unstored.has(token);
  }

  /** Why the connection was lost, or could not be made. */
  get fault(): string | undefined {
    return this.current?.broker.fault?.message;
  }

  private get mayBeBehind(): boolean {
    return Date.now() < this.catchUp.quietAt;
  }

  private get isFresh(): boolean {
    return Date.now() < (this.current?.openedAt ?? 0) + REPLACE_MS;
  }

  /** Starts to listen, unless it does. */
  open(): Promise<Connection> {
    this.usedAt = Date.now();
    const { broker } = this.current ?? {};
    const isSettled = broker && !this.opening && !this.plan.mayMove && (!broker.fault || this.isFresh);
    if (isSettled) return Promise.resolve(broker.connection);
    return (this.opening ??= this.connect().finally(() => delete this.opening));
  }

  /** Resolves once the broker has confirmed the job. */
  async send({ runId, origin }: Caller, { id, job, input }: JobOrder, { token, deadline }: JobRow): Promise<void> {
    const connection = await this.open();
    // The broker drops a reply that has no queue.
    if (!this.isListening) await connection.declare(this.replies);
    await connection.dispatch(defineJob({ name: job, request: z.unknown(), durable: true }), input, {
      idempotencyKey: id,
      timeoutMs: Math.max(1, deadline.getTime() - Date.now()),
      replyTo: { queue: this.replies.name, correlationId: token },
      requestId: origin.requestId ?? undefined,
      headers: { 'run-id': runId },
    });
  }

  async close(): Promise<void> {
    await this.opening?.catch(() => undefined);
    await this.current?.broker.connection.close();
  }

  private async connect(): Promise<Connection> {
    const address = await this.plan.findAddress();
    if (this.current?.url === address.url && (!this.current.broker.fault || this.isFresh)) {
      return this.current.broker.connection;
    }
    const broker = await UserBroker.open(this.plan.guard, address).catch((error: unknown) => {
      throw connectionFailure('RabbitMQ', error);
    });
    await this.current?.broker.connection.close();
    this.current = { url: address.url, broker, openedAt: Date.now() };
    await broker.connection.consume(this.replies, (body, { correlationId }) => this.hear(correlationId, body), {
      concurrency: REPLIES_AT_ONCE,
      onHealth: (health) => this.become(health),
    });
    return broker.connection;
  }

  private hear(token: string | undefined, body: Uint8Array): Promise<void> {
    if (this.mayBeBehind) this.catchUp.quietAt = Math.min(Date.now() + QUIET_MS, this.catchUp.endsAt);
    return this.plan.onReply(token, body).catch((error: unknown) => {
      if (token) this.unstored.set(token, true);
      throw error;
    });
  }

  private become({ ok }: Health): void {
    const endsAt = Date.now() + LONGEST_CATCH_UP_MS;
    if (ok !== this.isListening) this.catchUp = { quietAt: ok ? Date.now() + QUIET_MS : endsAt, endsAt };
    this.isListening = ok;
  }
}
