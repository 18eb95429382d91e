import { setMaxListeners } from 'node:events';
import type { Channel, Message } from 'amqplib';
import { messageOf, unavailable } from '../bus-error.ts';
import type { BusLogger } from '../bus-options.ts';
import { Limiter } from '../core/limiter.ts';
import { AckBatcher } from './batching.ts';
import type { Link } from './link.ts';
import { briefly, ignore, pause } from './waiting.ts';

export interface Delivery {
  message: Message;
  /** On the clock of `performance.now`. */
  receivedAt: number;
  /** Aborts when the consumer stops or loses the channel that this came on. */
  interrupted: AbortSignal;
  /** Aborts only when the channel is lost. */
  lost: AbortSignal;
  ack: () => void;
}

export interface ConsumerPlan {
  name: string;
  concurrency: number;
  /** For a limit that several consumers share. */
  limiter?: Limiter;
  /** Without acknowledgements the broker keeps nothing, and the backlog waits in this process. */
  acknowledges: boolean;
  /** Returns the name of the queue. */
  declare: (channel: Channel) => Promise<string>;
  consume: (delivery: Delivery) => Promise<void> | void;
  /** Takes the place of `consume` while the backlog is full. With acknowledgements, the prefetch bounds it instead. */
  shed?: (message: Message) => void;
  onChange?: (isRunning: boolean) => void;
}

const MAX_PREFETCH = 65_535;
const MAX_BACKLOG = 10_000;

/** Consumes one queue on a channel of its own, and starts over whenever the channel or the queue is lost. */
export class Consumer {
  /** Resolves after the first attempt, even a failed one, so that a service can start without its broker. */
  readonly started: Promise<void>;
  isRunning = false;
  private readonly limiter: Limiter;
  private readonly stopping = new AbortController();
  private readonly firstAttempt = Promise.withResolvers<undefined>();
  private channel: Channel | undefined;
  private acks: AckBatcher | undefined;
  private stopped: Promise<void> | undefined;

  constructor(
    private readonly link: Link,
    private readonly plan: ConsumerPlan,
    private readonly logger: BusLogger,
  ) {
    this.limiter = plan.limiter ?? new Limiter(plan.concurrency);
    this.started = this.firstAttempt.promise;
    void this.keepRunning();
  }

  /** Takes nothing new, and finishes what has arrived. */
  stop(): Promise<void> {
    return (this.stopped ??= this.finish());
  }

  private async finish(): Promise<void> {
    this.stopping.abort();
    await briefly(this.channel?.cancel(this.plan.name));
    await this.limiter.idle();
    this.acks?.flush();
    await briefly(this.channel?.close());
  }

  private async keepRunning(): Promise<void> {
    const { signal } = this.stopping;
    let failures = 0;
    while (!signal.aborted) {
      try {
        await this.runUntilLost();
        failures = 0;
      } catch (error) {
        // The link reports its own outages, and asking it again costs the broker nothing.
        failures = this.link.isUp ? failures + 1 : 0;
        if (failures > 0) this.logger.error({ consumer: this.plan.name, reason: messageOf(error) }, 'Cannot consume');
      }
      this.setRunning(false);
      await pause(Math.min(100 * 2 ** failures, 5000), signal);
    }
  }

  private async runUntilLost(): Promise<void> {
    const { name, concurrency, acknowledges, declare } = this.plan;
    const channel = await this.link.openChannel();
    const lost = new AbortController();
    const closed = new Promise((resolve) => channel.once('close', resolve));
    channel.once('close', () => lost.abort(unavailable('The connection to RabbitMQ was lost.')));
    const interrupted = AbortSignal.any([lost.signal, this.stopping.signal]);
    setMaxListeners(0, interrupted);
    const abandon = () => void channel.close().catch(ignore);

    try {
      const queue = await declare(channel);
      if (acknowledges) await channel.prefetch(Math.min(concurrency, MAX_PREFETCH));
      if (interrupted.aborted) {
        abandon();
        return;
      }
      this.channel = channel;
      const acks = (this.acks = acknowledges ? new AckBatcher(channel) : undefined);
      const onMessage = (message: Message | null) => {
        // The broker cancels a consumer by sending null, as when its queue is deleted.
        if (message) this.receive(channel, message, acks?.track(message) ?? ignore, lost.signal, interrupted);
        else abandon();
      };
      await channel.consume(queue, onMessage, { consumerTag: name, noAck: !acknowledges });
    } catch (error) {
      abandon();
      throw error;
    }
    this.setRunning(true);
    await closed;
  }

  private receive(
    channel: Channel,
    message: Message,
    ack: () => void,
    lost: AbortSignal,
    interrupted: AbortSignal,
  ): void {
    const { name, concurrency, acknowledges, consume, shed } = this.plan;
    if (shed && !acknowledges && (this.limiter.load - 1) * concurrency >= MAX_BACKLOG) {
      shed(message);
      return;
    }

    const delivery = { message, receivedAt: performance.now(), interrupted, lost, ack };
    this.limiter
      .run(() => (acknowledges && lost.aborted ? undefined : consume(delivery)))
      .catch((err: unknown) => {
        this.logger.error({ err, consumer: name }, 'A consumer failed');
        void channel.close().catch(ignore);
      });
  }

  private setRunning(isRunning: boolean): void {
    this.isRunning = isRunning;
    this.plan.onChange?.(isRunning);
    this.firstAttempt.resolve(undefined);
  }
}
