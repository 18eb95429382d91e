import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { eventually, freePort } from '@warren/testing';

const STOP_MS = 15_000;

/** Installs a folder of bench/peers unless it is as it was installed, and gives its path. */
export function installPeer(name: string): string {
  const cwd = fileURLToPath(new URL(`../peers/${name}`, import.meta.url));
  const isLocked = existsSync(path.join(cwd, 'package-lock.json'));
  const wanted = readFileSync(path.join(cwd, isLocked ? 'package-lock.json' : 'package.json'), 'utf8');
  const stamp = path.join(cwd, 'node_modules/.installed');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return cwd;
  console.error(`Installing ${name} into ${cwd}, once.`);
  execSync(`npm ${isLocked ? 'ci' : 'install'} --prefer-offline --ignore-scripts --no-audit --loglevel=error`, {
    cwd,
    stdio: ['ignore', 2, 2],
  });
  writeFileSync(stamp, wanted);
  return cwd;
}

/** A script and its arguments, for the Node that runs the benchmark. */
export interface Program {
  args: [script: string, ...rest: string[]];
  env: NodeJS.ProcessEnv;
}

/** Runs it until `cleanup` ends it, and gives its process id. */
export function runProgram(cleanup: AsyncDisposableStack, { args, env }: Program, errors: 'ignore' | 2 = 2): number {
  const child = spawn(process.execPath, args, {
    cwd: path.dirname(args[0]),
    env: { ...env, NODE_ENV: 'production' },
    stdio: ['ignore', 'ignore', errors],
  });
  if (child.pid === undefined) throw new Error(`${args[0]} could not be started.`);
  const exited = once(child, 'exit');
  cleanup.defer(async () => {
    // After a kill, n8n would leave its task runner behind, and sleep for 10 s at its next start.
    child.kill('SIGTERM');
    await Promise.race([exited, sleep(STOP_MS, undefined, { ref: false })]);
    child.kill('SIGKILL');
    await exited;
  });
  return child.pid;
}

/** Runs a script that listens on `PORT` until `cleanup` ends it, and resolves to its address once it answers. */
export async function startServer(
  cleanup: AsyncDisposableStack,
  script: string,
  env: NodeJS.ProcessEnv = {},
): Promise<string> {
  const PORT = String(await freePort());
  runProgram(cleanup, { args: [script], env: { ...env, PORT } });
  const url = `http://127.0.0.1:${PORT}`;
  await eventually(() => fetch(url), { timeoutMs: 60_000 });
  return url;
}

/** Without its peer, a benchmark still gives Warren's own figures. */
export async function unlessItFails<Peer>(name: string, start: Promise<Peer>): Promise<Peer[]> {
  try {
    return [await start];
  } catch (error) {
    console.error(`${name} is left out, so there is no ratio: ${(error as Error).message}`);
    return [];
  }
}
