import { existsSync } from 'node:fs';
import path from 'node:path';
import { LaunchError } from './exit.js';

const NEEDED_MAJOR = 24;

/** A Node that can run Warren, and an environment in which `node` means that one. */
export function modernNode(checkout, { version, execPath } = process) {
  const isNewEnough = parseInt(version.slice(1), 10) >= NEEDED_MAJOR;
  const node = isNewEnough ? execPath : checkout.path('node_modules/node/bin/node');
  if (!existsSync(node)) {
    throw new LaunchError(
      `Warren needs Node ${NEEDED_MAJOR}. This is ${version}, and npm did not install the optional package "node": ` +
        `it needs install scripts to be allowed. Run \`npm ci --ignore-scripts=false\`, or install Node ${NEEDED_MAJOR}.`,
    );
  }
  return { node, env: { ...process.env, PATH: [path.dirname(node), process.env.PATH].join(path.delimiter) } };
}
