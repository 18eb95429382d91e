// npm's `prepare`, the one script that both `npm pack` and an install from git run before they gather the files.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Checkout } from './launcher/checkout.js';
import { endLikeLaunch } from './launcher/exit.js';
import { linkPackagedNode } from './launcher/modern-node.js';
import { prepare } from './launcher/prepare.js';

const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));
const { env } = process;

/** These describe the npm that packs, and would mislead the one that installs the checkout's dependencies. */
const NOT_INHERITED = [
  'package_resolved',
  'config_global',
  'config_location',
  'config_dry_run',
  'config_allow_scripts',
];

/**
 * To prepare a git dependency, npm runs `npm install` in a temporary clone, and passes `--global` on to it. That puts a
 * link to the clone where the package is about to be unpacked, so the package would be deleted with the clone.
 */
function undoGlobalLink() {
  if (!path.basename(root).startsWith('git-clone') || !env.npm_config_global_prefix) return;
  const target = path.join(env.npm_config_global_prefix, 'lib/node_modules', env.npm_package_name);
  if (!existsSync(target) || !lstatSync(target).isSymbolicLink() || realpathSync(target) !== root) return;
  unlinkSync(target);
  mkdirSync(target);
}

linkPackagedNode(root);

// `npm ci` and `npm install` run this too, and should not build. Only packing names the folder here.
if (path.isAbsolute(env.npm_package_resolved ?? '')) {
  undoGlobalLink();
  for (const name of NOT_INHERITED) delete env[`npm_${name}`];
  await endLikeLaunch(async () => {
    await prepare(new Checkout(root));
    return { code: 0 };
  });
}
