import { closeSync } from 'node:fs';
import { build, isBuilt } from './build.js';
import { say } from './exit.js';
import { install, isInstalled } from './install.js';
import { acquireLock } from './lock.js';

/** Installs and builds whatever is out of date. When nothing is, it takes no lock and writes nothing. */
export async function prepare(checkout) {
  if (isInstalled(checkout) && isBuilt(checkout)) return;

  const lock = await acquireLock(checkout.stateFile('lock'), () => say('Waiting for another install or build.'));
  try {
    // Asked again, since whoever held the lock has probably done the work.
    if (!isInstalled(checkout)) await install(checkout, lock);
    if (!isBuilt(checkout)) await build(checkout, lock);
  } finally {
    closeSync(lock);
  }
}
