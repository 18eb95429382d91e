import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { isTransient, unavailable } from '../bus-error.ts';
import type { BusOptions } from '../bus-options.ts';
import type { Bus, CallOptions, ConsumeOptions, DispatchOptions, Handler, PublishOptions } from '../bus.ts';
import type { EventContract, NoticeContract, RpcContract } from '../contracts.ts';
import { Limiter } from '../core/limiter.ts';
import { assertFits, DEFAULT_CONCURRENCY } from '../core/limits.ts';
import { type Endpoint, Protocol } from '../core/protocol.ts';
import type { JobContext } from '../jobs/job-context.ts';
import { QueuedJobs } from '../jobs/queued-jobs.ts';
import { AmqpQueues } from '../queues/amqp-queues.ts';
import type { Queues } from '../queues/queues.ts';
import { Instances } from '../workers/instance.ts';
import type { RunningWorker, Worker } from '../workers/worker.ts';
import { Caller } from './caller.ts';
import { Consumer, type ConsumerPlan } from './consumer.ts';
import { Courier } from './courier.ts';
import { eventConsumer } from './event-consumer.ts';
import { Link } from './link.ts';
import { NoticeListeners } from './notice-listeners.ts';
import type { BusParts } from './parts.ts';
import { Publisher } from './publisher.ts';
import { requestConsumer } from './request-consumer.ts';
import type { DialOptions } from './socket-options.ts';
import { Topology, type TopologyOptions } from './topology.ts';

export interface AmqpOptions extends BusOptions, TopologyOptions, DialOptions {}

/** Jobs, workers, events, queues and stations, on RabbitMQ. */
export interface Connection extends Bus, Queues {}

/** Returns at once, and connects in the background for as long as it takes. */
export function connectAmqp(url: string, options: AmqpOptions = {}): Connection {
  const scheme = URL.parse(url)?.protocol;
  if (scheme !== 'amqp:' && scheme !== 'amqps:') {
    throw new TypeError('The address of RabbitMQ must look like amqp://user:password@host');
  }
  if (options.tls && scheme === 'amqp:') throw new TypeError('`tls` needs an address that starts with amqps://');
  return new AmqpBus(url, options);
}

type Running = Pick<Consumer, 'isRunning' | 'stop'>;

class AmqpBus implements Connection {
  readonly address = randomUUID();
  private state: 'open' | 'draining' | 'closed' = 'open';
  // A broker short of memory stops reading from publishers. Acknowledgements, which relieve it, must still get through.
  private readonly sending: Link;
  private readonly receiving: Link;
  private readonly parts: BusParts;
  private readonly caller: Caller;
  private readonly listeners: NoticeListeners;
  private readonly protocol: Protocol;
  private readonly queues: AmqpQueues;
  private readonly queuedJobs: QueuedJobs;
  private readonly workers: Instances;
  private readonly consumers = new Set<Running>();
  private closing: Promise<void> | undefined;

  constructor(url: string, options: AmqpOptions) {
    const protocol = (this.protocol = new Protocol(options));
    const topology = new Topology(options);
    this.sending = new Link(url, `${this.address} sending`, protocol.logger, options);
    this.receiving = new Link(url, `${this.address} receiving`, protocol.logger, options);
    const publisher = new Publisher(this.sending, topology);
    this.parts = { protocol, topology, publisher, courier: new Courier(this.sending, topology) };
    this.queues = new AmqpQueues(this.parts, this.receiving);
    this.caller = new Caller(this.sending, topology, (name) => this.queuedJobs.declare(name));
    this.queuedJobs = new QueuedJobs(this, this.parts);
    this.workers = new Instances(protocol.logger);
    this.listeners = new NoticeListeners(this.receiving, this.parts, this.address);
  }

  async call<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    request: z.input<Request>,
    options?: CallOptions,
  ): Promise<z.output<Reply>> {
    this.assertNotClosed();
    const body = this.protocol.encode(contract.routingKey, request);
    return this.protocol.readReply(contract, await this.caller.call(contract, body, options));
  }

  async dispatch<Request extends z.ZodType>(
    contract: RpcContract<Request>,
    request: z.input<Request>,
    options?: DispatchOptions,
  ): Promise<void> {
    this.assertNotClosed();
    await this.queuedJobs.dispatch(contract, this.protocol.encode(contract.routingKey, request), options);
  }

  serve<State, Jobs extends RpcContract>(worker: Worker<State, Jobs>): Promise<RunningWorker<State>> {
    return this.workers.start(worker, (endpoint, limiter) => this.attach(endpoint, limiter));
  }

  async handle<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    handler: Handler<z.output<Request>, z.input<Reply>, JobContext>,
    { concurrency = DEFAULT_CONCURRENCY }: ConsumeOptions = {},
  ): Promise<void> {
    await this.attach({ contract, handler }, new Limiter(concurrency));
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
    await this.parts.publisher.publish(contract, body, options);
  }

  async subscribe<Payload extends z.ZodType>(
    contract: EventContract<Payload>,
    group: string,
    handler: Handler<z.output<Payload>>,
    { concurrency = DEFAULT_CONCURRENCY }: ConsumeOptions = {},
  ): Promise<void> {
    await this.run(eventConsumer(this.parts, contract, group, handler, concurrency));
  }

  notify<Payload extends z.ZodType>(
    { routingKey }: NoticeContract<Payload>,
    payload: z.input<Payload>,
    { to }: { to?: string } = {},
  ): void {
    if (this.state === 'closed') return;
    const send = async () => this.parts.courier.notify(routingKey, this.protocol.encode(routingKey, payload), to);
    send().catch((err: unknown) => {
      // The link has reported the outage once already.
      if (!isTransient(err)) this.protocol.logger.warn({ err, routingKey }, 'Dropped a notice');
    });
  }

  async listen<Payload extends z.ZodType>(
    contract: NoticeContract<Payload>,
    handler: Handler<z.output<Payload>>,
  ): Promise<void> {
    this.assertNotClosed();
    await this.listeners.add(contract, handler);
  }

  declare: Queues['declare'] = (...definitions) => this.queues.declare(...definitions);
  send: Queues['send'] = (target, payload, options) => this.queues.send(target, payload, options);
  consume: Queues['consume'] = (queue, handler, options) => this.queues.consume(queue, handler, options);
  follow: Queues['follow'] = (station, group, handler, options) => this.queues.follow(station, group, handler, options);

  onReconnect(listener: () => void): void {
    this.listeners.onReconnect(listener);
  }

  isReady(): boolean {
    const isConsuming = this.listeners.areRunning && [...this.consumers].every(({ isRunning }) => isRunning);
    return this.state === 'open' && this.sending.isUp && isConsuming && this.queues.areRunning;
  }

  async drain(): Promise<void> {
    if (this.state === 'open') this.state = 'draining';
    await Promise.all([
      this.workers.stopAll(),
      this.queues.drain(),
      ...[...this.consumers].map((consumer) => consumer.stop()),
    ]);
  }

  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    await this.drain();
    this.state = 'closed';
    const { publisher, courier } = this.parts;
    await Promise.all([this.listeners, this.caller, publisher, courier].map((part) => part.close()));
    await Promise.all([this.sending.close(), this.receiving.close()]);
  }

  private async attach(endpoint: Endpoint, limiter: Limiter): Promise<() => Promise<void>> {
    if (!endpoint.contract.durable) return this.run(requestConsumer(this.parts, endpoint, limiter));
    this.assertOpen();
    return this.track(await this.queuedJobs.serve(endpoint, limiter));
  }

  private async run(plan: ConsumerPlan): Promise<() => Promise<void>> {
    this.assertOpen();
    const consumer = new Consumer(this.receiving, plan, this.protocol.logger);
    const stop = this.track(consumer);
    await consumer.started;
    return stop;
  }

  /** Returns the way to stop it, after which it no longer counts towards readiness. */
  private track(consumer: Running): () => Promise<void> {
    this.consumers.add(consumer);
    return () => consumer.stop().finally(() => this.consumers.delete(consumer));
  }

  private assertOpen(): void {
    if (this.state !== 'open') throw unavailable(`The bus is ${this.state}.`);
  }

  private assertNotClosed(): void {
    if (this.state === 'closed') throw unavailable('The bus is closed.');
  }
}
