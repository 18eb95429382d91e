import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { timedOut, unavailable } from '../bus-error.ts';
import type { Bus, CallOptions, ConsumeOptions, DispatchOptions, Handler, PublishOptions } from '../bus.ts';
import type { EventContract, NoticeContract, RpcContract } from '../contracts.ts';
import { describeFaults } from '../core/decoding.ts';
import { Limiter } from '../core/limiter.ts';
import { assertFits, DEFAULT_CONCURRENCY, timeoutOf } from '../core/limits.ts';
import { type Answer, contextOf, type Endpoint, type Protocol } from '../core/protocol.ts';
import { arrivalOf, type JobContext } from '../jobs/job-context.ts';
import { Instances } from '../workers/instance.ts';
import type { RunningWorker, Worker } from '../workers/worker.ts';
import type { Consumer, ConsumerPool, Delivery } from './consumer-pool.ts';
import type { Router } from './router.ts';

const limiterFor = ({ concurrency = DEFAULT_CONCURRENCY }: ConsumeOptions = {}) => new Limiter(concurrency);

export class InProcessBus implements Bus {
  readonly address = randomUUID();
  private state: 'open' | 'draining' | 'closed' = 'open';
  private readonly consumerStops: (() => Promise<void>)[] = [];
  private readonly listenerStops: (() => void)[] = [];
  private readonly workers: Instances;

  constructor(
    private readonly router: Router,
    private readonly protocol: Protocol,
  ) {
    this.workers = new Instances(protocol.logger);
  }

  async call<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    request: z.input<Request>,
    options: CallOptions = {},
  ): Promise<z.output<Reply>> {
    this.assertNotClosed();
    const { routingKey } = contract;
    const timeoutMs = timeoutOf(options);
    const delivery: Delivery = {
      body: this.protocol.encode(routingKey, request),
      context: arrivalOf(options, timeoutMs),
    };
    const { promise, resolve, reject } = Promise.withResolvers<Answer>();
    const timer = setTimeout(() => {
      delivery.expired = true;
      reject(timedOut(routingKey, timeoutMs));
    }, timeoutMs);
    this.router
      .serversOf(routingKey)
      .deliver(delivery)
      .then((answer) => answer.isDropped ?? resolve(answer), reject);
    try {
      return this.protocol.readReply(contract, (await promise).body);
    } finally {
      clearTimeout(timer);
    }
  }

  async dispatch<Request extends z.ZodType>(
    contract: RpcContract<Request>,
    request: z.input<Request>,
    options: DispatchOptions = {},
  ): Promise<void> {
    this.assertNotClosed();
    if (options.replyTo) throw new TypeError('`replyTo` names a queue, so it needs RabbitMQ.');
    const { routingKey } = contract;
    const context = arrivalOf(options, options.timeoutMs);
    const delivery: Delivery = {
      body: this.protocol.encode(routingKey, request),
      context,
      isOneWay: true,
      get expired() {
        return Date.now() > (context.deadline ?? Infinity);
      },
    };
    const servers = this.router.serversOf(routingKey);
    servers.assertServed();
    servers.deliver(delivery).then(
      (answer) => this.protocol.reportUnheard(contract, answer),
      (err: unknown) => this.protocol.logger.warn({ err, routingKey }, 'Dropped a job'),
    );
    await Promise.resolve();
  }

  serve<State, Jobs extends RpcContract>(worker: Worker<State, Jobs>): Promise<RunningWorker<State>> {
    return this.workers.start(worker, (endpoint, limiter) => this.attach(endpoint, limiter));
  }

  async handle<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    handler: Handler<z.output<Request>, z.input<Reply>, JobContext>,
    options?: ConsumeOptions,
  ): Promise<void> {
    await this.attach({ contract, handler }, limiterFor(options));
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

  async subscribe<Payload extends z.ZodType>(
    { routingKey, payload }: EventContract<Payload>,
    group: string,
    handler: Handler<z.output<Payload>>,
    options?: ConsumeOptions,
  ): Promise<void> {
    const { logger } = this.protocol;
    await this.join(this.router.subscribersOf(routingKey, group), limiterFor(options), async ({ body, context }) => {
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
    await Promise.all([this.workers.stopAll(), ...this.consumerStops.map((stop) => stop())]);
  }

  async close(): Promise<void> {
    await this.drain();
    this.state = 'closed';
    for (const stop of this.listenerStops) stop();
  }

  private attach(endpoint: Endpoint, limiter: Limiter) {
    const servers = this.router.serversOf(endpoint.contract.routingKey);
    return this.join(servers, limiter, ({ body, context }) => this.protocol.answer(endpoint, body, context));
  }

  /** Resolves to the way to leave again. */
  private join<Result>(
    pool: ConsumerPool<Result>,
    limiter: Limiter,
    consume: Consumer<Result>['consume'],
  ): Promise<() => Promise<void>> {
    if (this.state !== 'open') return Promise.reject(unavailable(`The bus is ${this.state}.`));
    const consumer = { limiter, consume };
    pool.consumers.add(consumer);
    const leave = () => {
      pool.consumers.delete(consumer);
      return limiter.idle();
    };
    this.consumerStops.push(leave);
    return Promise.resolve(leave);
  }

  private assertNotClosed(): void {
    if (this.state === 'closed') throw unavailable('The bus is closed.');
  }
}
