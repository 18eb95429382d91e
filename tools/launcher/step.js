import { closeSync, openSync, readFileSync } from 'node:fs';
import { Interrupted, LaunchError } from './exit.js';
import { supervise } from './supervise.js';

/** Runs the install or the build. Its output goes to a log, which is shown only if it fails. */
export async function runStep(checkout, name, [command, ...args], { env, lock }) {
  const logFile = checkout.stateFile(`${name}.log`);
  const log = openSync(logFile, 'w');
  const options = { cwd: checkout.root, env, lock, stdio: ['ignore', log, log] };
  const { code, signal, interruptedBy } = await supervise(command, args, options).finally(() => closeSync(log));
  if (interruptedBy ?? signal) throw new Interrupted(interruptedBy ?? signal);
  if (code !== 0) throw new LaunchError(`The ${name} failed.\n${readFileSync(logFile, 'utf8').trimEnd()}`);
}
