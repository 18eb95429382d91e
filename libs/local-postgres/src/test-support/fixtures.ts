import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { startLocalPostgres } from '../index.ts';

const cleanups = [];

export async function cleanUp() {
  while (cleanups.length > 0) await cleanups.pop()();
}

/** Has mode 0700, so under root it is a folder that PostgreSQL's own user cannot enter. */
export function privateFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'warren-postgres-test-'));
  cleanups.push(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function start(dataDir) {
  const postgres = await startLocalPostgres({ dataDir });
  cleanups.push(() => postgres.stop());
  return postgres;
}

export async function query(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql)).rows;
  } finally {
    await client.end();
  }
}

export const writeNote = (url) => query(url, `CREATE TABLE notes AS SELECT 'kept' AS note`);
export const readNotes = async (url) => (await query(url, 'SELECT note FROM notes')).map(({ note }) => note);

export function startProcess(command, args) {
  const child = spawn(command, args, { detached: true, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const kill = () => {
    child.kill('SIGKILL');
    return exited;
  };
  cleanups.push(kill);
  return {
    pid: child.pid,
    exited,
    kill,
    firstLine: once(createInterface(child.stdout), 'line').then(([line]) => line),
  };
}

/** A process that starts the server and prints its URL. */
export const startOwner = (dataDir) =>
  startProcess(process.execPath, [fileURLToPath(new URL('owner.ts', import.meta.url)), dataDir]);

export const pidFile = (dataDir) => path.join(dataDir, 'postgres', 'data', 'postmaster.pid');
export const postmasterPid = (dataDir) => parseInt(readFileSync(pidFile(dataDir), 'utf8'), 10);

function liveProcesses() {
  const lines = execFileSync('ps', ['-Aww', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' }).trim().split('\n');
  return lines
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent, , ...args]) => ({ pid: Number(pid), parent: Number(parent), command: args.join(' ') }));
}

export const childrenOf = (pid) => liveProcesses().filter(({ parent }) => parent === pid);
export const isAlive = (pid) => liveProcesses().some((each) => each.pid === pid);

// @warren/testing depends on this package, so its `eventually` cannot be used here.
export async function until(find) {
  const deadline = Date.now() + 20_000;
  while (Date.now() < deadline) {
    const found = find();
    if (found) return found;
    await sleep(10);
  }
  throw new Error(`Timed out waiting for ${find}`);
}
