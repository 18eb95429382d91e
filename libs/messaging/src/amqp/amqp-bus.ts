import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { isTransient, unavailable } from '../bus-error.ts';
import type { BusOptions } from '../bus-options.ts';
import type { Bus, CallOptions, ConsumeOptions, Handler, PublishOptions } from '../bus.ts';
import type { EventContract, NoticeContract, RpcContract } from '../contracts.ts';
import { assertFits, DEFAULT_CONCURRENCY } from '../core/limits.ts';
import { Protocol } from '../core/protocol.ts';
import { Caller } from './caller.ts';
import { Consumer, type ConsumerPlan } from './consumer.ts';
import { Courier } from './courier.ts';
import { eventConsumer } from './event-consumer.ts';
import { Link } from './link.ts';
import { NoticeListeners } from './notice-listeners.ts';
import type { BusParts } from './parts.ts';
import { Publisher } from './publisher.ts';
import { requestConsumer } from './request-consumer.ts';
import { Topology, type TopologyOptions } from './topology.ts';

export interface AmqpOptions extends BusOptions, TopologyOptions {}

/** Returns at once, and connects in the background for as long as it takes. */
export function connectAmqp(url: string, options: AmqpOptions = {}): Bus {
  if (!/^amqps?:$/.test(URL.parse(url)?.protocol ?? '')) {
    throw new TypeError('The address of RabbitMQ must look like amqp://user:password@host');
  }
  return new AmqpBus(url, new Protocol(options), new Topology(options));
}

class AmqpBus implements Bus {
  readonly address = randomUUID();
  private state: 'open' | 'draining' | 'closed' = 'open';
  // A broker short of memory stops reading from publishers. Acknowledgements, which relieve it, must still get through.
  private readonly sending: Link;
  private readonly receiving: Link;
  private readonly parts: BusParts;
  private readonly caller: Caller;
  private readonly listeners: NoticeListeners;
  private readonly consumers: Consumer[] = [];
  private closing: Promise<void> | undefined;

  constructor(
    url: string,
    private readonly protocol: Protocol,
    topology: Topology,
  ) {
    this.sending = new Link(url, `${this.address} sending`, protocol.logger);
    this.receiving = new Link(url, `${this.address} receiving`, protocol.logger);
    const publisher = new Publisher(this.sending, topology);
    this.parts = { protocol, topology, publisher, courier: new Courier(this.sending, topology) };
    this.caller = new Caller(this.sending, topology);
    this.listeners = new NoticeListeners(this.receiving, this.parts, this.address);
  }

  async call<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    request: z.input<Request>,
    options?: CallOptions,
  ): Promise<z.output<Reply>> {
    this.assertNotClosed();
    const body = this.protocol.encode(contract.routingKey, request);
    return this.protocol.readReply(contract, await this.caller.call(contract.routingKey, body, options));
  }

  handle<Request extends z.ZodType, Reply extends z.ZodType>(
    contract: RpcContract<Request, Reply>,
    handler: Handler<z.output<Request>, z.input<Reply>>,
    { concurrency = DEFAULT_CONCURRENCY }: ConsumeOptions = {},
  ): Promise<void> {
    return this.consume(requestConsumer(this.parts, contract, handler, concurrency));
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

  subscribe<Payload extends z.ZodType>(
    contract: EventContract<Payload>,
    group: string,
    handler: Handler<z.output<Payload>>,
    { concurrency = DEFAULT_CONCURRENCY }: ConsumeOptions = {},
  ): Promise<void> {
    return this.consume(eventConsumer(this.parts, contract, group, handler, concurrency));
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

  onReconnect(listener: () => void): void {
    this.listeners.onReconnect(listener);
  }

  isReady(): boolean {
    const isConsuming = this.listeners.areRunning && this.consumers.every(({ isRunning }) => isRunning);
    return this.state === 'open' && this.sending.isUp && isConsuming;
  }

  async drain(): Promise<void> {
    if (this.state === 'open') this.state = 'draining';
    await Promise.all(this.consumers.map((consumer) => consumer.stop()));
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

  private async consume(plan: ConsumerPlan): Promise<void> {
    if (this.state !== 'open') throw unavailable(`The bus is ${this.state}.`);
    const consumer = new Consumer(this.receiving, plan, this.protocol.logger);
    this.consumers.push(consumer);
    await consumer.started;
  }

  private assertNotClosed(): void {
    if (this.state === 'closed') throw unavailable('The bus is closed.');
  }
}
