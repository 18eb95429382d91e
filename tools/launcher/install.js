import { existsSync, rmSync } from 'node:fs';
import { digest } from './checkout.js';
import { Interrupted, say } from './exit.js';
import { runStep } from './step.js';

// npm's own record of node_modules, which it writes as the last act of an install.
const RECORD = 'node_modules/.package-lock.json';

// Each overrides something that the caller may have set: NODE_ENV=production, `omit`, or `npm run -s`.
const NPM_FLAGS = ['--include=dev', '--include=optional', '--loglevel=warn', '--no-audit'];

const lockfileStamp = (checkout) => digest([checkout.read('package-lock.json') ?? '', process.platform, process.arch]);

function packagesIn(text) {
  try {
    return JSON.parse(text).packages;
  } catch {
    return undefined;
  }
}

/** Builds for one C library are left out of the question, since Node is slow to say which one it runs on. */
const suitsThisMachine = ({ os, cpu, libc }) =>
  !libc && (os?.includes(process.platform) ?? true) && (cpu?.includes(process.arch) ?? true);

/** Whether node_modules holds what the lockfile lists, no matter who ran npm. */
export function isInstalled(checkout) {
  const locked = packagesIn(checkout.read('package-lock.json'));
  const recorded = packagesIn(checkout.read(RECORD));
  if (!locked || !recorded) return false;

  // An optional package that our own install did not bring is not to be had, and asking again would not help.
  const triedOptional = checkout.stamp('installed') === lockfileStamp(checkout);
  return Object.entries(locked).every(([folder, wanted]) => {
    if (!folder.includes('node_modules/')) return true;
    const found = recorded[folder];
    if (!found) return wanted.optional === true && (triedOptional || !suitsThisMachine(wanted));
    return (
      found.version === wanted.version && found.integrity === wanted.integrity && existsSync(checkout.path(folder))
    );
  });
}

/** The npm that started the launcher, on its own Node: the one first on the PATH is about to be replaced. */
function npmCommand() {
  const { npm_node_execpath: node, npm_execpath: script } = process.env;
  return node && script?.endsWith('npm-cli.js') ? [node, script] : ['npm'];
}

export async function install(checkout, lock) {
  // An update leaves unchanged packages in place for running instances, but would trust a half-unpacked one.
  const fromScratch = !existsSync(checkout.path(RECORD)) || checkout.stamp('installing') !== undefined;
  say(fromScratch ? 'Installing dependencies. This takes a minute or two, once.' : 'Updating dependencies.');
  if (fromScratch) rmSync(checkout.path(RECORD), { force: true });

  const stamp = lockfileStamp(checkout);
  const command = [...npmCommand(), ...(fromScratch ? ['ci'] : ['install', '--no-save']), ...NPM_FLAGS];
  checkout.setStamp('installing', '');
  try {
    await runStep(checkout, 'install', command, { env: process.env, lock });
  } catch (error) {
    // npm undoes an install that fails.
    if (!(error instanceof Interrupted)) checkout.clearStamp('installing');
    throw error;
  }
  checkout.setStamp('installed', stamp);
  checkout.clearStamp('installing');
}
