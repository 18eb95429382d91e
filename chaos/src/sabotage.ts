import { eventually } from '@warren/testing';
import { type Entry, LONG_WAIT_SECONDS, runIdsOf } from './ledger.ts';
import { type Rig, whileCut } from './rig.ts';

export const breakNames = ['lost', 'doubled', 'repeated', 'stuck'] as const;
export type BreakName = (typeof breakNames)[number];

const plainOrder = { asksModel: false, needsRetry: false, waitSeconds: 0 };

/** Repeats a statement about the entry's run, which is `$1`, until it returns a row. */
async function tamper({ database }: Rig, entry: Entry, sql: string): Promise<void> {
  const attempt = async () => {
    const rows = await database.query(sql, [...runIdsOf(entry)]);
    if (rows.length === 0) throw new Error(`Found nothing to tamper with for order ${entry.order.number}.`);
  };
  await eventually(attempt, { timeoutMs: 60_000, everyMs: 100 });
}

/** Each breaks one promise for one new order, from outside: Warren has no switch for any of this. */
const breaks: Record<BreakName, (rig: Rig) => Promise<void>> = {
  /** The outbox forgets a message that the broker never had. */
  async lost(rig) {
    const entry = rig.ledger.open(plainOrder);
    await whileCut(rig.lines.RabbitMQ, async () => {
      await rig.senders.deliver(entry);
      await tamper(rig, entry, 'DELETE FROM ingress.outbox WHERE strpos(body, $1) > 0 RETURNING id');
    });
  },

  /** Something on the way rewrites the id of a redelivery. */
  async doubled({ ledger, senders }) {
    const entry = ledger.open(plainOrder);
    await senders.deliver(entry);
    await senders.deliver(entry, `rewritten-${entry.order.number}`);
  },

  /** The database loses commits, as it could without fsync: a finished run is back at its first call. */
  async repeated(rig) {
    const entry = rig.ledger.open(plainOrder);
    await rig.senders.deliver(entry);
    await tamper(
      rig,
      entry,
      `WITH stream AS (SELECT * FROM executor.events WHERE stream_type = 'run' AND stream_id = $1),
       rewound AS (
         UPDATE executor.runs SET status = 'running', finished_at = NULL,
           holder = (SELECT (data::json ->> 'holder')::uuid FROM stream WHERE type = 'RunStarted')
         WHERE id = $1 AND status = 'succeeded' RETURNING id)
       DELETE FROM executor.events WHERE stream_type = 'run' AND stream_id IN (SELECT id FROM rewound)
         AND version > (SELECT min(version) FROM stream WHERE type = 'StepStarted') RETURNING version`,
    );
  },

  /** A sleeping run loses its timer. Its row then differs from the rebuilt one too. */
  async stuck(rig) {
    const entry = rig.ledger.open({ ...plainOrder, waitSeconds: LONG_WAIT_SECONDS });
    await rig.senders.deliver(entry);
    await tamper(
      rig,
      entry,
      `UPDATE executor.runs SET wake_at = NULL WHERE id = $1 AND status = 'waiting' AND holder IS NULL RETURNING id`,
    );
  },
};

export async function sabotage(rig: Rig, names: readonly BreakName[]): Promise<void> {
  for (const name of names) await breaks[name](rig);
}
