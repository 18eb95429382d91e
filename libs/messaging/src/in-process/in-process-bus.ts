import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { timedOut, unavailable } from '../bus-error.ts';
import type { Bus, CallOptions, ConsumeOptions, Handler, PublishOptions } from '../bus.ts';
import type { EventContract, NoticeContract, RpcContract } from '../contracts.ts';
import { describeFaults } from '../core/decoding.ts';
import { Limiter } from '../core/limiter.ts';
import { assertFits, DEFAULT_CONCURRENCY, DEFAULT_TIMEOUT_MS } from '../core/limits.ts';
import { type Answer, contextOf, type Protocol } from '../core/protocol.ts';
import type { Consumer, ConsumerPool, Delivery } from './consumer-pool.ts';
import type { Router } from './router.ts';

export class InProcessBus implements Bus {
  readonly address = randomUUID();
  private state: 'open' | 'draining' | 'closed' = 'open';
  private readonly consumerStops: (() => Promise<void>)[] = [];
  private readonly listenerStops: (() => void)[] = [];

  constructor(
    private readonly router: Router,
    private readonly protocol: Protocol,
  ) {}

  async call<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    request: z.input<Request>,
    { timeoutMs = DEFAULT_TIMEOUT_MS, requestId }: CallOptions = {},
  ): Promise<z.output<Reply>> {
    this.assertNotClosed();
    const { routingKey } = contract;
    const delivery: Delivery = { body: this.protocol.encode(routingKey, request), context: contextOf(requestId) };
    const { promise, resolve, reject } = Promise.withResolvers<Answer>();
    const timer = setTimeout(() => {
      delivery.expired = true;
      reject(timedOut(routingKey, timeoutMs));
    }, timeoutMs);
    this.router.serversOf(routingKey).deliver(delivery).then(resolve, reject);
    try {
      return this.protocol.readReply(contract, (await promise).body);
    } finally {
      clearTimeout(timer);
    }
  }

  handle<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    handler: Handler<z.output<Request>, z.input<Reply>>,
    options?: ConsumeOptions,
  ): Promise<void> {
    const servers = this.router.serversOf(contract.routingKey);
    return this.join(servers, options, ({ body, context }) => this.protocol.answer(contract, handler, body, context));
  }

  async publish<Payload extends z.ZodType>(
    contract: EventContract<Payload>,
    payload: z.input<Payload>,
    options?: PublishOptions,
  ): Promise<void> {
    await this.publishEncoded(contract, this.protocol.encode(contract.routingKey, payload), options);
  }

  async publishEncoded(contract: EventContract, body: string, options?: PublishOptions): Promise<void> {
    this.assertNotClosed();
    assertFits(contract.routingKey, body);
    await this.router.publish(contract, { body, context: contextOf(options?.requestId) });
  }

  subscribe<Payload extends z.ZodType>(
    { routingKey, payload }: EventContract<Payload>,
    group: string,
    handler: Handler<z.output<Payload>>,
    options?: ConsumeOptions,
  ): Promise<void> {
    const { logger } = this.protocol;
    return this.join(this.router.subscribersOf(routingKey, group), options, async ({ body, context }) => {
      const event = this.protocol.decode(payload, body);
      if (!event.ok) {
        const reason = describeFaults(event.faults);
        logger.error({ routingKey, group, reason, ...context }, 'Dead-lettered a message');
        this.router.deadLetter({ routingKey, group, body, reason });
        return;
      }
      try {
        await handler(event.value, context);
      } catch (err) {
        logger.warn({ err, routingKey, group, ...context }, 'An event handler failed');
        throw err;
      }
    });
  }

  notify<Payload extends z.ZodType>(
    { routingKey }: NoticeContract<Payload>,
    payload: z.input<Payload>,
    { to }: { to?: string } = {},
  ): void {
    if (this.state === 'closed') return;
    try {
      const body = this.protocol.encode(routingKey, payload);
      for (const { address, hear } of this.router.listenersOf(routingKey)) {
        if (to === undefined || to === address) void Promise.resolve(body).then(hear);
      }
    } catch (err) {
      this.protocol.logger.warn({ err, routingKey }, 'Dropped a notice');
    }
  }

  listen<Payload extends z.ZodType>(
    contract: NoticeContract<Payload>,
    handler: Handler<z.output<Payload>>,
  ): Promise<void> {
    if (this.state === 'closed') return Promise.reject(unavailable('The bus is closed.'));
    const listeners = this.router.listenersOf(contract.routingKey);
    const listener = { address: this.address, hear: (body: string) => this.protocol.hear(contract, handler, body) };
    listeners.add(listener);
    this.listenerStops.push(() => listeners.delete(listener));
    return Promise.resolve();
  }

  onReconnect(): void {
    // There is no connection to lose, so no notice is ever missed.
  }

  isReady(): boolean {
    return this.state === 'open';
  }

  async drain(): Promise<void> {
    if (this.state === 'open') this.state = 'draining';
    await Promise.all(this.consumerStops.map((stop) => stop()));
  }

  async close(): Promise<void> {
    await this.drain();
    this.state = 'closed';
    for (const stop of this.listenerStops) stop();
  }

  private join<Result>(
    pool: ConsumerPool<Result>,
    { concurrency = DEFAULT_CONCURRENCY }: ConsumeOptions = {},
    consume: Consumer<Result>['consume'],
  ): Promise<void> {
    if (this.state !== 'open') return Promise.reject(unavailable(`The bus is ${this.state}.`));
    const consumer = { limiter: new Limiter(concurrency), consume };
    pool.consumers.add(consumer);
    this.consumerStops.push(() => {
      pool.consumers.delete(consumer);
      return consumer.limiter.idle();
    });
    return Promise.resolve();
  }

  private assertNotClosed(): void {
    if (this.state === 'closed') throw unavailable('The bus is closed.');
  }
}
