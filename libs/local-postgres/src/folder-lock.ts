import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync } from 'node:fs';

// Node has no names for the flags with which macOS takes a lock while opening.
const MODES = {
  exclusive: { open: constants.O_RDWR | constants.O_CREAT, macos: 0x20, flock: '-x' },
  shared: { open: constants.O_RDONLY, macos: 0x10, flock: '-s' },
};

function openLocked(file: string, mode: keyof typeof MODES): number | undefined {
  const flags = MODES[mode];
  if (process.platform === 'darwin') {
    try {
      return openSync(file, flags.open | flags.macos | constants.O_NONBLOCK, 0o600);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
      throw error;
    }
  }
  // The lock belongs to the open file, so it stays ours after `flock` has exited.
  const descriptor = openSync(file, flags.open, 0o600);
  const { status, error, stderr } = spawnSync('flock', [flags.flock, '-n', '3'], {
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
  const descriptor = openLocked(file, 'exclusive');
  return descriptor === undefined ? undefined : () => closeSync(descriptor);
}

/** Whether some process holds the lock of `tryLock`. Two that ask at once do not mistake each other for it. */
export function isLocked(file: string): boolean {
  try {
    const descriptor = openLocked(file, 'shared');
    if (descriptor !== undefined) closeSync(descriptor);
    return descriptor === undefined;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return false;
    throw error;
  }
}
