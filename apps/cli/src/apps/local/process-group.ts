import { spawn, type SpawnOptions } from 'node:child_process';
import { codeOf } from '../../failure.ts';
import { endOf } from '../child.ts';

export interface ProcessGroup {
  signal: (signal: NodeJS.Signals) => void;
  /** The command's exit code. Rejects if it could not be started. */
  ended: Promise<number>;
}

/** A shell that kills the group once its input closes, which kill -9 of this process also brings about. */
const startWatcher = (leader: number) =>
  spawn('/bin/sh', ['-c', 'read -r _; kill -s KILL -- "-$0"', String(leader)], {
    cwd: '/',
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });

/**
 * Runs a command in a process group of its own. That way a Ctrl-C reaches it once, and not from the terminal too, and
 * the server behind an `npm start` or a shell script ends with it.
 */
export function startProcessGroup(command: string, args: string[], options: SpawnOptions): ProcessGroup {
  const hasGroups = process.platform !== 'win32';
  const child = spawn(command, args, { ...options, detached: hasGroups });
  const { pid } = child;
  if (!hasGroups || pid === undefined) return { signal: (name) => child.kill(name), ended: endOf(child) };

  const signal = (name: NodeJS.Signals) => {
    try {
      process.kill(-pid, name);
    } catch (error) {
      // The group has ended. macOS says EPERM while only zombies are left.
      if (codeOf(error) !== 'ESRCH' && codeOf(error) !== 'EPERM') throw error;
    }
  };
  const watcher = startWatcher(pid).on('error', () => undefined);
  return { signal, ended: endOf(child, signal).finally(() => watcher.stdin.end()) };
}
