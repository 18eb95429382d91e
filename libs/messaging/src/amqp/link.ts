import { type AmqpConnectionManager, connect } from 'amqp-connection-manager';
import type { Channel, ChannelModel, ConfirmChannel } from 'amqplib';
import { messageOf, unavailable } from '../bus-error.ts';
import type { BusLogger } from '../bus-options.ts';
import { batchWrites } from './batching.ts';
import { type DialOptions, socketOptions } from './socket-options.ts';
import { briefly, ignore } from './waiting.ts';

/**
 * One connection, which comes back by itself. It hands out plain channels, because the manager's `ChannelWrapper`
 * leaves a closed channel closed, buffers through an outage, and acknowledges on whichever channel is the newest.
 */
export class Link {
  private readonly manager: AmqpConnectionManager;
  private socket = new AbortController();
  private readonly firstAttempt = Promise.withResolvers<undefined>();
  private problem: string | undefined;
  private blocked = false;
  private closed = false;

  constructor(
    url: string,
    private readonly name: string,
    private readonly logger: BusLogger,
    private readonly dial: DialOptions = {},
  ) {
    this.manager = connect(undefined, {
      heartbeatIntervalInSeconds: 10,
      reconnectTimeInSeconds: 0.5,
      findServers: () => Promise.resolve({ url, connectionOptions: this.nextSocket(url) }),
    });
    this.manager.on('connect', ({ connection }) => {
      batchWrites(connection);
      this.problem = undefined;
      this.blocked = false;
      this.firstAttempt.resolve(undefined);
    });
    this.onDown((reason) => {
      this.report(reason);
      this.firstAttempt.resolve(undefined);
    });
    this.manager.on('blocked', ({ reason }) => {
      this.blocked = true;
      this.report(`It blocks publishers: ${reason}`);
    });
    this.manager.on('unblocked', () => {
      this.blocked = false;
      this.problem = undefined;
    });
  }

  get isUp(): boolean {
    return !this.closed && !this.blocked && this.manager.isConnected();
  }

  onUp(listener: () => void): void {
    this.manager.on('connect', listener);
  }

  onDown(listener: (reason: string) => void): void {
    // Only the message goes on: the event and some errors carry the URL, password included.
    const tell = ({ err }: { err?: Error }) => listener(messageOf(err) || 'The connection failed.');
    this.manager.on('disconnect', tell).on('connectFailed', tell);
  }

  async openChannel(): Promise<Channel> {
    return this.watched(await (await this.connection()).createChannel());
  }

  async openConfirmChannel(): Promise<ConfirmChannel> {
    return this.watched(await (await this.connection()).createConfirmChannel());
  }

  /** For work that the broker may refuse, since a refusal closes the channel. */
  async onSpareChannel<Result>(work: (channel: Channel) => Promise<Result>): Promise<Result> {
    const channel = await this.openChannel();
    try {
      return await work(channel);
    } finally {
      void channel.close().catch(ignore);
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    this.firstAttempt.resolve(undefined);
    const wasConnected = this.manager.isConnected();
    const closing = this.manager.close().catch(ignore);
    if (wasConnected) await briefly(closing);
    this.socket.abort();
  }

  /** Asked before each attempt. amqplib only half-closes a socket, which a silent broker would leave open for good. */
  private nextSocket(url: string) {
    this.socket.abort();
    if (!this.closed) this.socket = new AbortController();
    const clientProperties = { connection_name: this.name };
    return { ...socketOptions(url, this.dial), signal: this.socket.signal, clientProperties };
  }

  /** Waits out the first attempt to connect. After that, an outage is an error at once. */
  private async connection(): Promise<ChannelModel> {
    await this.firstAttempt.promise;
    const { connection } = this.manager;
    if (!connection || !this.isUp) throw unavailable('RabbitMQ is not available.');
    return connection;
  }

  private watched<Opened extends Channel>(channel: Opened): Opened {
    return channel.on('error', ({ message }) => {
      this.logger.warn({ connection: this.name, reason: message }, 'RabbitMQ closed a channel');
    });
  }

  private report(reason: string): void {
    if (this.closed || reason === this.problem) return;
    this.problem = reason;
    this.logger.warn({ condition: 'outage', connection: this.name, reason }, 'RabbitMQ is not available');
  }
}
