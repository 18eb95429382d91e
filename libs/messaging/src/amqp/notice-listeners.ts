import type { z } from 'zod';
import type { Handler } from '../bus.ts';
import type { NoticeContract } from '../contracts.ts';
import { Consumer, type ConsumerPlan } from './consumer.ts';
import type { Link } from './link.ts';
import type { BusParts } from './parts.ts';

/** Hears a participant's notices, and says when it can hear them all again after a gap. */
export class NoticeListeners {
  private readonly consumers: Consumer[] = [];
  private readonly reconnectListeners: (() => void)[] = [];
  private hadGap = false;

  constructor(
    private readonly link: Link,
    private readonly parts: BusParts,
    private readonly address: string,
  ) {
    link.onDown(() => this.track(false));
    link.onUp(() => this.track(true));
  }

  get areRunning(): boolean {
    return this.link.isUp && this.consumers.every(({ isRunning }) => isRunning);
  }

  add<Payload extends z.ZodType>(contract: NoticeContract<Payload>, handler: Handler<z.output<Payload>>) {
    const { protocol, topology } = this.parts;
    const plan: ConsumerPlan = {
      name: contract.routingKey,
      concurrency: 1,
      acknowledges: false,
      declare: (channel) => topology.declareNoticeQueue(channel, contract.routingKey, this.address),
      // Not awaited, so that a slow handler holds up neither the next notice nor a shutdown.
      consume: ({ message }) => void protocol.hear(contract, handler, message.content),
      onChange: (isRunning) => this.track(isRunning),
    };
    const consumer = new Consumer(this.link, plan, protocol.logger);
    this.consumers.push(consumer);
    return consumer.started;
  }

  onReconnect(listener: () => void): void {
    this.reconnectListeners.push(listener);
  }

  async close(): Promise<void> {
    await Promise.all(this.consumers.map((consumer) => consumer.stop()));
  }

  private track(isUp: boolean): void {
    if (!isUp) this.hadGap = true;
    // A cache dropped any sooner could refill, and then miss the notice that makes it stale.
    if (!isUp || !this.hadGap || !this.areRunning) return;
    this.hadGap = false;
    for (const listener of this.reconnectListeners) {
      try {
        listener();
      } catch (err) {
        this.parts.protocol.logger.error({ err }, 'A reconnect listener failed');
      }
    }
  }
}
