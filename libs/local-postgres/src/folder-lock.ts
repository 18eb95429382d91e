import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync } from 'node:fs';

// Node has no name for this flag of macOS, which takes the lock while opening.
const O_EXLOCK = 0x20;

function openLocked(file: string): number | undefined {
  const flags = constants.O_RDWR | constants.O_CREAT;
  if (process.platform === 'darwin') {
    try {
      return openSync(file, flags | O_EXLOCK | constants.O_NONBLOCK, 0o600);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
      throw error;
    }
  }
  // The lock belongs to the open file, so it stays ours after `flock` has exited.
  const descriptor = openSync(file, flags, 0o600);
  const { status, error, stderr } = spawnSync('flock', ['-n', '3'], {
    stdio: ['ignore', 'ignore', 'pipe', descriptor],
  });
  if (status === 0) return descriptor;
  closeSync(descriptor);
  if (status === 1) return undefined;
  throw new Error(`Could not lock ${file} with flock: ${error?.message ?? stderr.toString()}`);
}

/**
 * Returns the function that releases the lock, or nothing if it is taken. The kernel drops the lock when this process
 * ends, however it ends, so it is never stale. It also holds between containers that share the folder.
 */
export function tryLock(file: string): (() => void) | undefined {
  const descriptor = openLocked(file);
  return descriptor === undefined ? undefined : () => closeSync(descriptor);
}
