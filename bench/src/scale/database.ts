import type { Stack } from '@warren/testing';
import pg from 'pg';

/** A connection to the stack's database, which lasts until `cleanup` ends it. */
export async function connectTo(cleanup: AsyncDisposableStack, { databaseUrl }: Stack): Promise<pg.Client> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  return cleanup.adopt(client, () => client.end());
}

/** The one value that a query gives. */
export async function numberFrom(client: pg.Client, text: string, values: unknown[] = []): Promise<number> {
  const { rows } = await client.query<unknown[]>({ text, values, rowMode: 'array' });
  return Number(rows[0]?.[0]);
}

/** A figure counts only if the database bears it out. */
export async function requireCount(client: pg.Client, wanted: number, from: string, values?: unknown[]): Promise<void> {
  const found = await numberFrom(client, `SELECT count(*) FROM ${from}`, values);
  if (found !== wanted) throw new Error(`There should be ${wanted} rows, and there are ${found}, in ${from}.`);
}
