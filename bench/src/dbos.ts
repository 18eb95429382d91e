import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { createDatabase, eventually, freePort, neutralEnv } from '@warren/testing';
import { countRows } from './count-rows.ts';
import type { Contender } from './workload.ts';

const cwd = fileURLToPath(new URL('../peers/dbos', import.meta.url));

export async function startDbos(): Promise<Contender> {
  execSync('npm ci --prefer-offline --ignore-scripts --no-audit --no-fund --loglevel=error', {
    cwd,
    stdio: ['ignore', 2, 2],
  });
  await using cleanup = new AsyncDisposableStack();
  const database = cleanup.adopt(await createDatabase(), (created) => created.drop());
  const databaseUrl = new URL(database.url);
  if (!databaseUrl.searchParams.has('sslmode')) databaseUrl.searchParams.set('sslmode', 'disable');
  const PORT = String(await freePort());
  const env = { ...neutralEnv(), NODE_ENV: 'production', DATABASE_URL: databaseUrl.href, PORT };
  const server = spawn(process.execPath, ['server.js'], { cwd, env, stdio: ['ignore', 2, 2] });
  const exited = once(server, 'exit');
  cleanup.defer(async () => {
    server.kill('SIGKILL');
    await exited;
  });
  const url = `http://127.0.0.1:${PORT}/api/orders`;
  await eventually(() => fetch(url), { timeoutMs: 60_000 });
  const running = cleanup.move();
  return {
    name: 'DBOS',
    url,
    headers: {},
    storedRuns: () => countRows(database.url, `dbos.workflow_status WHERE status = 'SUCCESS'`),
    [Symbol.asyncDispose]: () => running.disposeAsync(),
  };
}
