import pg from 'pg';
import type { DataSource, EntityManager } from 'typeorm';
import type { StoreLogger } from '../database/connect.ts';
import { sqlMigration } from '../database/tables.ts';
import type { OutboxMessage } from './outgoing.ts';

/** For messages that must outlast the broker itself: how to learn that their consumer has stored them. */
export interface ReceiptSource {
  routingKey: string;
  /** What the consumer knows the message by. */
  subjectOf(body: string): string;
  /** Those of `subjects` that the consumer does not have. It throws if the consumer is away. */
  missing(subjects: string[]): Promise<string[]>;
  /** How long a message may be missing from a queue that stands still. Each further time is four times as long. */
  patienceMs: number;
}

export const receiptsMigration = sqlMigration(
  'Receipts',
  '2026-12-20T02:00Z',
  `
  CREATE TABLE unreceived (
    id uuid PRIMARY KEY,
    subject text NOT NULL,
    due_at timestamptz NOT NULL,
    resends integer NOT NULL DEFAULT 0,
    request_id text,
    body text NOT NULL
  );
  CREATE INDEX unreceived_by_due_time ON unreceived (due_at);
  `,
);

/** For a service that now runs without the broker, and so chases nothing: what it still followed up is sent again. */
export async function returnUnreceived(manager: EntityManager, schema: string, routingKey: string): Promise<void> {
  await manager.query(
    `WITH message AS (DELETE FROM ${pg.escapeIdentifier(schema)}.unreceived RETURNING *)
     INSERT INTO ${pg.escapeIdentifier(schema)}.outbox (id, due_at, routing_key, request_id, body)
     SELECT id, now(), $1, request_id, body FROM message ON CONFLICT DO NOTHING`,
    [routingKey],
  );
}

const BATCH = 1000;
/** A message that its consumer cannot handle becomes a dead letter each time, so there is an end to it. */
const MOST_RESENDS = 5;

/**
 * A broker can lose what it has confirmed: with its disk, or with a queue that it made just before a crash. So a message
 * leaves the outbox when its consumer has it, which is the rule, or else moves to `unreceived`, to be sent again.
 */
export class Receipts {
  private movedAt = -Infinity;

  constructor(
    private readonly database: DataSource,
    private readonly schema: string,
    readonly source: ReceiptSource,
    private readonly resend: (message: OutboxMessage) => Promise<void>,
    private readonly logger: StoreLogger,
  ) {}

  /** Takes subjects by message id. Afterwards the outbox may forget them all. */
  async keepUnreceived(subjects: Map<string, string>, { asks = true } = {}): Promise<void> {
    const all = [...subjects.values()];
    const missing = new Set(asks ? await this.source.missing(all).catch(() => all) : all);
    if (missing.size === 0) return;
    const kept = [...subjects].filter(([, subject]) => missing.has(subject));
    await this.database.query(
      `INSERT INTO ${this.schema}.unreceived (id, subject, due_at, request_id, body)
       SELECT id, subject, now() + $3 * interval '1 millisecond', request_id, body
       FROM unnest($1::uuid[], $2::text[]) AS kept (id, subject) JOIN ${this.schema}.outbox USING (id)
       ON CONFLICT DO NOTHING`,
      [kept.map(([id]) => id), kept.map(([, subject]) => subject), this.source.patienceMs],
    );
  }

  /** Forgets what has arrived since, and sends again what seems lost. */
  async chase(stopped: AbortSignal): Promise<void> {
    while (!stopped.aborted) {
      const due = await this.database.query<{ id: string; subject: string }[]>(
        `SELECT id, subject FROM ${this.schema}.unreceived WHERE due_at <= now() ORDER BY due_at LIMIT ${BATCH}`,
      );
      if (due.length === 0) return;
      const answer = await this.source.missing(due.map(({ subject }) => subject)).catch(() => undefined);
      if (!answer) {
        // A consumer that comes back needs time for its queue.
        this.movedAt = performance.now();
        return;
      }
      const missing = new Set(answer);
      const { arrived = [], late = [] } = Object.groupBy(due, ({ subject }) =>
        missing.has(subject) ? 'late' : 'arrived',
      );
      if (arrived.length > 0) this.movedAt = performance.now();
      await this.forget(arrived);
      if (late.length > 0) return this.resendLost(late);
    }
  }

  private async forget(messages: { id: string }[]): Promise<void> {
    if (messages.length === 0) return;
    await this.database.query(`DELETE FROM ${this.schema}.unreceived WHERE id = ANY ($1::uuid[])`, [
      messages.map(({ id }) => id),
    ]);
  }

  /** While others still arrive, these are probably in a backlog, which copies would only lengthen. */
  private async resendLost(late: { id: string }[]): Promise<void> {
    const { patienceMs, routingKey } = this.source;
    const isMoving = performance.now() - this.movedAt < patienceMs / 2;
    const lost = await this.database.query<(OutboxMessage & { resends: number })[]>(
      `WITH claimed AS (
         UPDATE ${this.schema}.unreceived SET due_at = now() + $2 * 4 ^ (resends + 1) * interval '1 millisecond', resends = resends + 1
         WHERE id = ANY (ARRAY(
           SELECT id FROM ${this.schema}.unreceived
           WHERE id = ANY ($1::uuid[]) AND due_at <= now() - $3 * interval '1 millisecond'
           ORDER BY due_at LIMIT 200 FOR UPDATE SKIP LOCKED))
         RETURNING id, request_id AS "requestId", body, resends)
       SELECT * FROM claimed`,
      [late.map(({ id }) => id), patienceMs, isMoving ? 60 * patienceMs : 0],
    );
    if (lost.length === 0) return;
    this.logger.warn({ routingKey, count: lost.length }, 'Sending again messages that never reached their consumer');
    await Promise.all(lost.map((message) => this.resend({ ...message, routingKey })));
    await this.forget(lost.filter(({ resends }) => resends >= MOST_RESENDS));
  }
}
