import pg from 'pg';

export async function countRows(databaseUrl: string, from: string): Promise<number> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    return Number((await client.query<{ count: string }>(`SELECT count(*) FROM ${from}`)).rows[0]?.count);
  } finally {
    await client.end();
  }
}
