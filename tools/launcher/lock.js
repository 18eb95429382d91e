import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { LaunchError } from './exit.js';

const RETRY_MS = 200;
const CREATE = constants.O_RDWR | constants.O_CREAT;
const MACOS_EXCLUSIVE_LOCK = 0x20;

function lockWhileOpening(file) {
  try {
    return openSync(file, CREATE | MACOS_EXCLUSIVE_LOCK | constants.O_NONBLOCK);
  } catch (error) {
    if (error.code !== 'EAGAIN') throw error;
  }
}

function lockWithFlock(file) {
  const descriptor = openSync(file, CREATE);
  const flock = spawnSync('flock', ['-n', '3'], { stdio: ['ignore', 'ignore', 'pipe', descriptor] });
  if (flock.status === 0) return descriptor;
  closeSync(descriptor);
  if (flock.status !== 1) throw new LaunchError(`flock could not lock ${file}: ${flock.error ?? flock.stderr}`);
}

/**
 * Waits for the lock and returns its descriptor. The kernel releases it when the last process that has the descriptor
 * closes it or dies, so there is never a stale one to clear.
 */
export async function acquireLock(file, onWait) {
  const tryLock = process.platform === 'darwin' ? lockWhileOpening : lockWithFlock;
  let descriptor = tryLock(file);
  if (descriptor === undefined) onWait();
  while (descriptor === undefined) {
    await sleep(RETRY_MS);
    descriptor = tryLock(file);
  }
  return descriptor;
}
