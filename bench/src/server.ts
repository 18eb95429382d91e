import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { eventually, freePort } from '@warren/testing';

/** Installs a folder of bench/peers, and gives its path. */
export function installPeer(name: string): string {
  const cwd = fileURLToPath(new URL(`../peers/${name}`, import.meta.url));
  execSync('npm ci --prefer-offline --ignore-scripts --no-audit --no-fund --loglevel=error', {
    cwd,
    stdio: ['ignore', 2, 2],
  });
  return cwd;
}

/** Runs a script that listens on `PORT` until `cleanup` ends it, and resolves to its address once it answers. */
export async function startServer(
  cleanup: AsyncDisposableStack,
  script: string,
  env: NodeJS.ProcessEnv = {},
): Promise<string> {
  const PORT = String(await freePort());
  const server = spawn(process.execPath, [script], {
    cwd: path.dirname(script),
    env: { ...env, NODE_ENV: 'production', PORT },
    stdio: ['ignore', 'ignore', 2],
  });
  const exited = once(server, 'exit');
  cleanup.defer(async () => {
    server.kill('SIGKILL');
    await exited;
  });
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
