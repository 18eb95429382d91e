// Stands in for Warren in the tests that kill it. Node runs this file as it is, without a build.
import pg from 'pg';
import { startLocalPostgres } from '../index.ts';

const postgres = await startLocalPostgres({ dataDir: process.argv[2] });

async function drainAndStop() {
  await new Promise((resolve) => setTimeout(resolve, 300));
  const client = new pg.Client(postgres.url);
  await client.connect();
  await client.query(`INSERT INTO notes VALUES ('drained')`);
  await client.end();
  await postgres.stop();
}

process.once('SIGINT', drainAndStop);
console.log(postgres.url);
