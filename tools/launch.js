// Behind `npm start`, `npm test` and their kin. It runs before anything is installed, so it and everything in
// launcher/ use only what Node 20 has.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Checkout } from './launcher/checkout.js';
import { endLikeLaunch, endWithParent, LaunchError } from './launcher/exit.js';
import { modernNode } from './launcher/modern-node.js';
import { prepare } from './launcher/prepare.js';
import { supervise } from './launcher/supervise.js';

const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));

// npm runs its scripts in the root, and notes where it was called.
const callersFolder = (process.cwd() === root && process.env.INIT_CWD) || process.cwd();

const TARGETS = {
  warren: { entry: 'apps/cli/dist/main.js', cwd: callersFolder, orphanSignal: 'KILL', adds: { WARREN_CHECKOUT: root } },
  // These have servers and folders to remove, so they get a signal that they can handle.
  test: { entry: 'libs/testing/dist/runner/main.js', cwd: root, orphanSignal: 'TERM' },
  bench: { entry: 'bench/dist/main.js', cwd: root, orphanSignal: 'TERM' },
  chaos: { entry: 'chaos/dist/main.js', cwd: callersFolder, orphanSignal: 'TERM' },
};

async function launch([name, ...args]) {
  if (name !== 'setup' && !Object.hasOwn(TARGETS, name)) {
    throw new LaunchError(`Usage: node tools/launch.js setup|${Object.keys(TARGETS).join('|')} [ARGS]`);
  }
  const checkout = new Checkout(root);
  await prepare(checkout);
  if (name === 'setup') return { code: 0 };

  const { entry, cwd, orphanSignal, adds } = TARGETS[name];
  if (!existsSync(checkout.path(entry))) throw new LaunchError(`The build did not produce ${entry}.`);
  const { node, env } = modernNode(root);
  return supervise(node, [checkout.path(entry), ...args], { cwd, env: { ...env, ...adds, PWD: cwd }, orphanSignal });
}

// npm passes SIGINT and SIGTERM on to its script, but nothing tells the script about kill -9.
if (process.env.npm_lifecycle_script?.includes('tools/launch.js')) endWithParent();

await endLikeLaunch(() => launch(process.argv.slice(2)));
