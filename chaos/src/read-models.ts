import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { CLI_ENTRY, eventually } from '@warren/testing';
import { z } from 'zod';
import type { Database } from './database.ts';
import { type Rig, whileCut } from './rig.ts';

export interface Comparison {
  /** How many streams each service replayed. */
  replayed: { service: string; count: number }[];
  /** One line for each table that the rebuild changed. */
  differences: string[];
}

const rebuiltSchema = z.object({
  items: z.array(z.object({ service: z.string(), streams: z.record(z.string(), z.int()) })),
});

/** The rows of every table but the events, as text. So a read model that is added later is compared too. */
async function snapshot(database: Database): Promise<Map<string, Set<string>>> {
  const tables = await database.query<{ name: string }>(
    `SELECT format('%I.%I', schemaname, relname) AS name FROM pg_stat_user_tables WHERE relname <> 'events'`,
  );
  const contents = new Map<string, Set<string>>();
  for (const { name } of tables) {
    const rows = await database.query<{ text: string }>(`SELECT whole::text AS text FROM ${name} AS whole`);
    contents.set(name, new Set(rows.map(({ text }) => text)));
  }
  return contents;
}

async function expectNoSessions(database: Database): Promise<void> {
  const sessions = await database.query(`SELECT FROM pg_stat_activity WHERE application_name LIKE 'warren%'`);
  if (sessions.length > 0) throw new Error('Warren is still connected to the database.');
}

/** Runs `warren rebuild` while the services are cut off, so that nothing else changes a row. */
export function compareWithRebuilt({ database, stack, signal }: Rig): Promise<Comparison> {
  return whileCut(database.line, async () => {
    await eventually(() => expectNoSessions(database));
    const live = await snapshot(database);
    const env = { ...stack.env, DATABASE_URL: database.url };
    const { stdout } = await promisify(execFile)(process.execPath, [CLI_ENTRY, 'rebuild', '--json'], { env, signal });
    const differences = [...(await snapshot(database))].flatMap(([table, rows]) => {
      const [first, ...others] = rows.symmetricDifference(live.get(table) ?? new Set<string>());
      return first ? [`${table}: ${others.length + 1} rows are on one side alone, such as ${first}`] : [];
    });
    const replayed = rebuiltSchema.parse(JSON.parse(stdout)).items.map(({ service, streams }) => ({
      service,
      count: Object.values(streams).reduce((sum, count) => sum + count, 0),
    }));
    return { replayed, differences };
  });
}
