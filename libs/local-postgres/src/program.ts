import { spawn, type ChildProcess } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import path from 'node:path';
import type { Account } from './account.ts';

/** What every PostgreSQL program of one data folder is started with. */
export interface Installation {
  binaries: string;
  account: Account | undefined;
  /** Appears in the command line of each process, which is how a later start recognises them. */
  instance: string;
  logFile: string;
}

export interface Program {
  child: ChildProcess;
  /** Resolves with whether the program succeeded. */
  ended: Promise<boolean>;
}

/**
 * Linux programs get their folder as an open descriptor. A path through it needs no right to enter the folders above,
 * and is short and plain however the real one is spelled.
 */
const pathForProgram = (folder: string) => (process.platform === 'linux' ? '/proc/self/fd/3' : folder);

export function startProgram(
  { binaries, account, logFile }: Installation,
  name: 'initdb' | 'postgres',
  folder: string,
  argumentsFor: (folder: string) => string[],
): Program {
  const log = openSync(logFile, 'a', 0o600);
  const opened = openSync(folder, 'r');
  try {
    const child = spawn(path.join(binaries, name), argumentsFor(pathForProgram(folder)), {
      ...account,
      cwd: '/',
      // Its own process group: Ctrl-C must reach Warren alone, which still needs the database while it drains.
      detached: true,
      // Neither Warren's secrets nor the user's PG* settings are passed on.
      env: { PATH: '/usr/bin:/bin', LC_ALL: 'C', TZ: 'UTC' },
      stdio: ['ignore', log, log, opened],
    });
    const ended = new Promise<boolean>((resolve) => {
      child.once('exit', (code) => resolve(code === 0)).on('error', () => resolve(false));
    });
    return { child, ended };
  } finally {
    closeSync(opened);
    closeSync(log);
  }
}
