import { deriveMasterKey } from '@warren/config';
import type pg from 'pg';

/** How many secrets are stored, and how many of them none of these master keys can open. */
export async function countSecrets(client: pg.Client, keys: string[]): Promise<{ stored: number; unreadable: number }> {
  const { rows } = await client.query<{ stored: number; unreadable: number }>(
    `SELECT count(*)::int AS stored, count(*) FILTER (WHERE master_key_id <> ALL ($1))::int AS unreadable
     FROM config.secret_values`,
    [keys.map((key) => deriveMasterKey(key).id)],
  );
  return rows[0] ?? { stored: 0, unreadable: 0 };
}
