import type { Bus, EventContract } from '@warren/messaging';
import type { DataSource } from 'typeorm';
import type { StoreLogger } from '../database/connect.ts';
import { repeat, type Repeating } from '../repeat.ts';
import { OUTBOX_GRACE, type OutboxMessage } from './outgoing.ts';

export type Publisher = Pick<Bus, 'publishEncoded' | 'isReady'>;

const SWEEP_EVERY_MS = 500;
const SWEEP_BATCH = 200;
const FORGET_EVERY_MS = 100;
/** Past this, messages wait in the table and not in memory. */
const MOST_IN_FLIGHT = 2000;

/** Publishes messages straight after their commit, and forgets each one only once the bus has confirmed it. */
export class Outbox {
  private readonly contracts: Map<string, EventContract>;
  private readonly inFlight = new Map<string, Promise<boolean>>();
  private readonly confirmed = new Set<string>();
  private background: Repeating[] = [];
  private lastFailure: unknown;

  constructor(
    private readonly database: DataSource,
    private readonly schema: string,
    contracts: EventContract[],
    private readonly publisher: Publisher,
    private readonly logger: StoreLogger,
  ) {
    this.contracts = new Map(contracts.map((contract) => [contract.routingKey, contract]));
  }

  start(): void {
    if (this.contracts.size === 0) return;
    this.background = [
      repeat(
        SWEEP_EVERY_MS,
        (stopped) => this.sweep(stopped),
        (err) => this.logger.warn({ err }, 'Could not sweep the outbox'),
      ),
      // A message that could not be forgotten is only published again, and the sweep reports the outage.
      repeat(
        FORGET_EVERY_MS,
        () => this.forgetConfirmed(),
        () => undefined,
      ),
    ];
  }

  send(messages: OutboxMessage[]): void {
    for (const message of messages) {
      if (this.inFlight.size < MOST_IN_FLIGHT && this.publisher.isReady()) void this.publish(message);
    }
  }

  async stop(): Promise<void> {
    await Promise.all(this.background.map((task) => task.stop()));
    await Promise.all(this.inFlight.values());
    await this.forgetConfirmed().catch((err: unknown) => this.logger.warn({ err }, 'Some messages will be sent again'));
  }

  private publish(message: OutboxMessage): Promise<boolean> {
    const confirmation =
      this.inFlight.get(message.id) ?? this.confirm(message).finally(() => this.inFlight.delete(message.id));
    this.inFlight.set(message.id, confirmation);
    return confirmation;
  }

  private async confirm({ id, routingKey, body, requestId }: OutboxMessage): Promise<boolean> {
    try {
      const contract = this.contracts.get(routingKey);
      if (!contract) throw new Error(`No stream lists ${routingKey} under \`publishes\``);
      await this.publisher.publishEncoded(contract, body, { messageId: id, requestId: requestId ?? undefined });
      this.confirmed.add(id);
      return true;
    } catch (error) {
      this.lastFailure = error;
      return false;
    }
  }

  private async sweep(stopped: AbortSignal): Promise<void> {
    while (!stopped.aborted && this.publisher.isReady()) {
      const due = await this.claimDue();
      const results = await Promise.all(
        due.filter(({ id }) => !this.confirmed.has(id)).map((message) => this.publish(message)),
      );
      const failed = results.filter((confirmed) => !confirmed).length;
      if (failed > 0)
        this.logger.warn({ err: this.lastFailure, failed }, 'Messages stay in the outbox for another try');
      if (failed > 0 || due.length < SWEEP_BATCH) return;
    }
  }

  private claimDue(): Promise<OutboxMessage[]> {
    // Longest due first, so that messages which keep failing go to the back and block none.
    return this.database.query(`
      WITH claimed AS (
        UPDATE ${this.schema}.outbox SET due_at = now() + ${OUTBOX_GRACE}
        WHERE id = ANY (ARRAY(
          SELECT id FROM ${this.schema}.outbox WHERE due_at <= now()
          ORDER BY due_at LIMIT ${SWEEP_BATCH} FOR UPDATE SKIP LOCKED))
        RETURNING id, routing_key AS "routingKey", request_id AS "requestId", body)
      SELECT * FROM claimed ORDER BY id`);
  }

  private async forgetConfirmed(): Promise<void> {
    if (this.confirmed.size === 0) return;
    const ids = [...this.confirmed];
    await this.database.query(`DELETE FROM ${this.schema}.outbox WHERE id = ANY ($1::uuid[])`, [`{${ids.join()}}`]);
    for (const id of ids) this.confirmed.delete(id);
  }
}
