import { constants } from 'node:os';

const PARENT_CHECK_MS = 100;

/** A failure that its message explains, with no need of a stack trace. */
export class LaunchError extends Error {}

export class Interrupted extends Error {
  constructor(signal) {
    super(`Interrupted by ${signal}`);
    this.signal = signal;
  }
}

/** Standard output belongs to the target, whose caller may be parsing it. */
export function say(message) {
  process.stderr.write(`warren: ${message}\n`);
}

/** Ends this process the way that a child ended. */
function endLike({ code, signal }) {
  // The code stands in where the signal has no effect, as in a container's first process.
  process.exitCode = signal ? 128 + constants.signals[signal] : code;
  if (signal) process.kill(process.pid, signal);
}

/** Ends this process as `launch` says that its child ended, or with the reason why there was none. */
export async function endLikeLaunch(launch) {
  try {
    endLike(await launch());
  } catch (error) {
    if (error instanceof Interrupted) endLike({ signal: error.signal });
    else if (error instanceof LaunchError || error.syscall) {
      say(error.message);
      endLike({ code: 1 });
    } else throw error;
  }
}

export function endWithParent() {
  const parent = process.ppid;
  setInterval(() => {
    if (process.ppid !== parent) process.kill(process.pid, 'SIGKILL');
  }, PARENT_CHECK_MS).unref();
}
