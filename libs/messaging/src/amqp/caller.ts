import type { Channel, Message } from 'amqplib';
import { BusError, timedOut, unavailable } from '../bus-error.ts';
import type { CallOptions } from '../bus.ts';
import type { RpcContract } from '../contracts.ts';
import { timeoutOf } from '../core/limits.ts';
import { requestProperties } from '../jobs/wire.ts';
import type { Link } from './link.ts';
import { countIn, headersFor, JSON_TYPE } from './properties.ts';
import { SendingChannel } from './sending-channel.ts';
import type { Topology } from './topology.ts';
import { ignore } from './waiting.ts';

/** The broker passes such replies straight to the channel that asked, so they touch no queue and no disk. */
const DIRECT_REPLY_TO = 'amq.rabbitmq.reply-to';

interface PendingCall {
  routingKey: string;
  parts: Buffer[];
  resolve: (reply: Buffer) => void;
  reject: (error: unknown) => void;
  /** The broker had no queue for the request. */
  onReturn: () => void;
}

/** Sends requests, and matches the replies to them. */
export class Caller {
  private readonly channel: SendingChannel;
  private readonly pending = new Map<unknown, PendingCall>();
  private calls = 0;

  constructor(
    link: Link,
    private readonly topology: Topology,
    private readonly declareDurable: (routingKey: string) => Promise<void>,
  ) {
    this.channel = new SendingChannel(
      link,
      () => link.openChannel(),
      (channel) => this.awaitReplies(channel),
    );
  }

  async call(contract: RpcContract, body: string, options: CallOptions = {}): Promise<Buffer> {
    const { routingKey } = contract;
    const timeoutMs = timeoutOf(options);
    const deadline = performance.now() + timeoutMs;
    const correlationId = String(++this.calls);
    const { persistent, messageId, headers } = requestProperties(contract, options, timeoutMs);
    const { promise, resolve, reject } = Promise.withResolvers<Buffer>();

    const publish = (channel: Channel) => {
      const expiration = Math.ceil(deadline - performance.now());
      if (expiration <= 0 || !this.pending.has(correlationId)) return;
      channel.publish(this.topology.exchanges.rpc, routingKey, Buffer.from(body), {
        mandatory: true,
        persistent: persistent || undefined,
        contentType: JSON_TYPE,
        replyTo: DIRECT_REPLY_TO,
        correlationId,
        messageId,
        expiration,
        headers: headers ? { ...headers, ...headersFor(options) } : headersFor(options),
      });
    };
    const send = () => this.channel.get().then(publish);
    const fail = (error: unknown) => {
      reject(error instanceof BusError ? error : unavailable(`RabbitMQ did not take ${routingKey}.`, error));
    };
    // A durable job waits even for a worker that has never been up.
    let mayDeclare = persistent;
    const onReturn = () => {
      if (mayDeclare) this.declareDurable(routingKey).then(send).catch(fail);
      else reject(unavailable(`Nobody serves ${routingKey}.`));
      mayDeclare = false;
    };

    this.pending.set(correlationId, { routingKey, parts: [], resolve, reject, onReturn });
    const timer = setTimeout(() => reject(timedOut(routingKey, timeoutMs)), timeoutMs);
    send().catch(fail);
    try {
      return await promise;
    } finally {
      clearTimeout(timer);
      this.pending.delete(correlationId);
    }
  }

  close(): Promise<void> {
    this.failAll();
    return this.channel.close();
  }

  private async awaitReplies(channel: Channel): Promise<void> {
    channel.once('close', () => this.failAll());
    channel.on('return', ({ properties }) => this.pending.get(properties.correlationId)?.onReturn());
    await this.topology.declareExchange(channel, 'rpc');
    const onReply = (reply: Message | null) => (reply ? this.receive(reply) : void channel.close().catch(ignore));
    await channel.consume(DIRECT_REPLY_TO, onReply, { noAck: true });
  }

  private receive(reply: Message): void {
    const call = this.pending.get(reply.properties.correlationId);
    if (!call) return;
    const parts = reply.properties.headers?.parts === undefined ? 1 : countIn(reply, 'parts');
    if (parts <= 1) call.resolve(reply.content);
    else if (countIn(reply, 'part') !== call.parts.push(reply.content)) {
      call.reject(unavailable(`A part of the reply from ${call.routingKey} was lost.`));
    } else if (call.parts.length === parts) call.resolve(Buffer.concat(call.parts));
  }

  private failAll(): void {
    for (const { routingKey, reject } of this.pending.values()) {
      reject(unavailable(`The connection to RabbitMQ closed before ${routingKey} answered.`));
    }
  }
}
