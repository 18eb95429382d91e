import type { Bus, EventContract } from '@warren/messaging';
import type { DataSource } from 'typeorm';
import type { StoreLogger } from '../database/connect.ts';
import { repeat, type Repeating } from '../repeat.ts';
import { OUTBOX_GRACE, type OutboxMessage } from './outgoing.ts';
import { Receipts, type ReceiptSource } from './receipts.ts';

export type Publisher = Pick<Bus, 'publishEncoded' | 'isReady'>;

const SWEEP_EVERY_MS = 500;
const SWEEP_BATCH = 200;
const FORGET_EVERY_MS = 100;
/** Also the least time that a consumer gets before it is asked. Twice this is well within `OUTBOX_GRACE`. */
const ASK_EVERY_MS = 500;
/** Past this, messages wait in the table and not in memory. */
const MOST_IN_FLIGHT = 2000;

/** Publishes messages straight after their commit, and forgets each one only once the bus has confirmed it. */
export class Outbox {
  private readonly contracts: Map<string, EventContract>;
  private readonly inFlight = new Map<string, Promise<boolean>>();
  private readonly confirmed = new Set<string>();
  private readonly receipts?: Receipts;
  /** The subjects, by id, of messages that are confirmed and still need a receipt. */
  private readonly awaited = new Map<string, string>();
  private askNext = new Map<string, string>();
  private background: Repeating[] = [];
  private lastFailure: unknown;

  constructor(
    private readonly database: DataSource,
    private readonly schema: string,
    contracts: EventContract[],
    private readonly publisher: Publisher,
    private readonly logger: StoreLogger,
    source?: ReceiptSource,
  ) {
    this.contracts = new Map(contracts.map((contract) => [contract.routingKey, contract]));
    if (source && this.contracts.has(source.routingKey)) {
      this.receipts = new Receipts(database, schema, source, (message) => this.handOver(message), logger);
    }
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
    const { receipts } = this;
    if (!receipts) return;
    const warn = (err: unknown) => this.logger.warn({ err }, 'Could not check that messages have arrived');
    this.background.push(
      repeat(ASK_EVERY_MS, () => this.collectReceipts(receipts), warn),
      repeat(ASK_EVERY_MS, (stopped) => receipts.chase(stopped), warn),
    );
  }

  send(messages: OutboxMessage[]): void {
    for (const message of messages) {
      if (this.inFlight.size < MOST_IN_FLIGHT && this.publisher.isReady()) void this.publish(message);
    }
  }

  async stop(): Promise<void> {
    await Promise.all(this.background.map((task) => task.stop()));
    await Promise.all(this.inFlight.values());
    await this.settleAll().catch((err: unknown) => this.logger.warn({ err }, 'Some messages will be sent again'));
  }

  private publish(message: OutboxMessage): Promise<boolean> {
    const confirmation =
      this.inFlight.get(message.id) ?? this.confirm(message).finally(() => this.inFlight.delete(message.id));
    this.inFlight.set(message.id, confirmation);
    return confirmation;
  }

  private async confirm(message: OutboxMessage): Promise<boolean> {
    try {
      await this.handOver(message);
      const source = this.receipts?.source;
      if (source?.routingKey === message.routingKey) this.awaited.set(message.id, source.subjectOf(message.body));
      else this.confirmed.add(message.id);
      return true;
    } catch (error) {
      this.lastFailure = error;
      return false;
    }
  }

  private async handOver({ id, routingKey, body, requestId }: OutboxMessage): Promise<void> {
    const contract = this.contracts.get(routingKey);
    if (!contract) throw new Error(`No stream lists ${routingKey} under \`publishes\``);
    await this.publisher.publishEncoded(contract, body, { messageId: id, requestId: requestId ?? undefined });
  }

  private async sweep(stopped: AbortSignal): Promise<void> {
    while (!stopped.aborted && this.publisher.isReady()) {
      const due = await this.claimDue();
      const results = await Promise.all(
        due
          .filter(({ id }) => !this.confirmed.has(id) && !this.awaited.has(id))
          .map((message) => this.publish(message)),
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

  private async collectReceipts(receipts: Receipts): Promise<void> {
    const asked = this.askNext;
    const next = new Map([...this.awaited].filter(([id]) => !asked.has(id)));
    if (asked.size > 0) await receipts.keepUnreceived(asked);
    for (const id of asked.keys()) {
      this.awaited.delete(id);
      this.confirmed.add(id);
    }
    this.askNext = next;
  }

  private async settleAll(): Promise<void> {
    await this.receipts?.keepUnreceived(this.awaited, { asks: false });
    for (const id of this.awaited.keys()) this.confirmed.add(id);
    await this.forgetConfirmed();
  }

  private async forgetConfirmed(): Promise<void> {
    if (this.confirmed.size === 0) return;
    const ids = [...this.confirmed];
    await this.database.query(`DELETE FROM ${this.schema}.outbox WHERE id = ANY ($1::uuid[])`, [`{${ids.join()}}`]);
    for (const id of ids) this.confirmed.delete(id);
  }
}
