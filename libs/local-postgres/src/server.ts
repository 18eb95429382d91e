import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type AddressInfo } from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { failure } from './log.ts';
import { startProgram, type Installation, type Program } from './program.ts';

export const HOST = '127.0.0.1';

const PORT_ATTEMPTS = 3;
const FAST_SHUTDOWN_MS = 30_000;

// Given on the command line, where no edit of postgresql.conf can weaken them.
const SETTINGS = {
  listen_addresses: HOST,
  unix_socket_directories: '',
  max_connections: 300,
  fsync: 'on',
  synchronous_commit: 'on',
  full_page_writes: 'on',
  shared_buffers: '256MB',
  // Every statement is short: compiling one costs more than running it, and so does planning for a spinning disk.
  jit: 'off',
  random_page_cost: 1.1,
  // The outbox and the leases change all the time, and slow down with each dead row.
  autovacuum_naptime: '10s',
  // A failed statement may quote a user's data.
  log_min_error_statement: 'panic',
  log_error_verbosity: 'terse',
  log_checkpoints: 'off',
};

export interface Server {
  port: number;
  ended: Promise<unknown>;
  stop(): Promise<void>;
}

async function unusedPort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Reads the status line of postmaster.pid, as pg_ctl does. Crash recovery takes what it takes, so there is no deadline. */
async function becomesReady({ ended }: Program, cluster: string): Promise<boolean> {
  const gone = new AbortController();
  void ended.then(() => gone.abort());
  while (!gone.signal.aborted) {
    const lines = (await readFile(path.join(cluster, 'postmaster.pid'), 'utf8').catch(() => '')).split('\n');
    if (lines[7]?.trim() === 'ready') return true;
    await sleep(20);
  }
  return false;
}

/** The watcher's input closes when this process ends, even by kill -9, and it then shuts the server down. */
function stopWhenOrphaned({ child, ended }: Program): void {
  if (child.pid === undefined) return;
  const watcher = spawn('/bin/sh', ['-c', 'read -r _; kill -s INT "$0"', String(child.pid)], {
    cwd: '/',
    detached: true,
    env: {},
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  // Without a watcher, the next start stops the server instead.
  watcher.on('error', () => undefined);
  void ended.then(() => watcher.kill('SIGKILL'));
}

async function shutDown({ child, ended }: Program): Promise<void> {
  child.kill('SIGINT');
  // An immediate shutdown loses nothing either. It only makes the next start replay the log.
  const impatience = setTimeout(() => child.kill('SIGQUIT'), FAST_SHUTDOWN_MS);
  await ended;
  clearTimeout(impatience);
}

export async function startServer(installation: Installation, cluster: string): Promise<Server> {
  for (let attempt = 1; ; attempt++) {
    const port = await unusedPort();
    const settings = Object.entries({ cluster_name: installation.instance, port, ...SETTINGS });
    const program = startProgram(installation, 'postgres', cluster, (folder) => [
      ...['-D', folder],
      ...settings.flatMap(([name, value]) => ['-c', `${name}=${value}`]),
    ]);
    stopWhenOrphaned(program);
    if (await becomesReady(program, cluster)) return { port, ended: program.ended, stop: () => shutDown(program) };

    const error = await failure('The embedded PostgreSQL did not start.', installation.logFile);
    // Another program can take the port between the probe and the start.
    if (attempt === PORT_ATTEMPTS || !error.message.includes('could not bind')) throw error;
  }
}
