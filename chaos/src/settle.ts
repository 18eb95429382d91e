import { setTimeout as sleep } from 'node:timers/promises';
import { hasEnded, type RunStatus } from '@warren/contracts';
import { type Entry, runIdsOf } from './ledger.ts';
import type { Rig } from './rig.ts';

/** Waits until the runs of `entries` have ended, or none has for `patienceMs`. Gives the status of each stored run. */
export async function settle({ database, signal }: Rig, entries: Entry[], patienceMs: number) {
  let fewest = Infinity;
  let deadline = Infinity;
  for (;;) {
    const ids = entries.flatMap((entry) => [...runIdsOf(entry)]);
    const rows = await database.query<{ id: string; status: RunStatus }>(
      'SELECT id, status FROM executor.runs WHERE id = ANY ($1::uuid[])',
      [ids],
    );
    const open = ids.length - rows.filter(({ status }) => hasEnded(status)).length;
    if (open < fewest) [fewest, deadline] = [open, performance.now() + patienceMs];
    if (open === 0 || performance.now() > deadline) return new Map(rows.map(({ id, status }) => [id, status]));
    await sleep(500, undefined, { signal });
  }
}
