import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { digest } from './checkout.js';
import { say } from './exit.js';
import { modernNode } from './modern-node.js';
import { runStep } from './step.js';

const SHARED_INPUTS = [
  'package-lock.json',
  'nx.json',
  '.swcrc',
  'tools/compile.js',
  'tools/bundle.js',
  'tools/licence-notices.js',
];
/** What the console's build reads besides its src/. */
const CONSOLE_INPUTS = ['index.html', 'vite.config.ts', 'asset-files.ts'].map((file) => `apps/console/${file}`);
const NOT_SOURCE = /^(\..*|node_modules|test-support|.*\.test\.\w+)$/;

function filesUnder(checkout, folder) {
  if (!existsSync(checkout.path(folder))) return [];
  return readdirSync(checkout.path(folder), { withFileTypes: true })
    .filter(({ name }) => !NOT_SOURCE.test(name))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(checkout, file) : [file];
    })
    .sort();
}

function projects(checkout) {
  return JSON.parse(checkout.read('package.json')).workspaces.flatMap((pattern) => {
    if (!pattern.endsWith('/*')) return [pattern];
    const parent = path.dirname(pattern);
    const names = existsSync(checkout.path(parent)) ? readdirSync(checkout.path(parent)) : [];
    return names.sort().map((name) => path.join(parent, name));
  });
}

/** By content, so that switching branches and back costs nothing and no clock can hide a change. */
function sourceDigest(checkout) {
  const sources = projects(checkout).flatMap((project) => [
    path.join(project, 'package.json'),
    ...filesUnder(checkout, path.join(project, 'src')),
  ]);
  const examples = filesUnder(checkout, 'examples').filter((file) => /^examples.[\w-]+\.yaml$/.test(file));
  const inputs = [...SHARED_INPUTS, ...CONSOLE_INPUTS, ...examples, ...sources];
  return digest(inputs.flatMap((file) => [file, checkout.read(file) ?? '']));
}

/** Notices output that was deleted, or rebuilt by hand from other sources. */
function outputDigest(checkout) {
  const outputs = projects(checkout).flatMap((project) => filesUnder(checkout, path.join(project, 'dist')));
  return digest(outputs.map((file) => `${file} ${statSync(checkout.path(file), { throwIfNoEntry: false })?.mtimeMs}`));
}

export const isBuilt = (checkout) => checkout.stamp('built') === `${sourceDigest(checkout)} ${outputDigest(checkout)}`;

export async function build(checkout, lock) {
  const { env } = modernNode(checkout.root);
  say('Building.');
  // Taken first, so that an edit made during the build counts as a change.
  const sources = sourceDigest(checkout);
  checkout.clearStamp('built');
  const command = [checkout.path('node_modules/.bin/nx'), 'run-many', '--target', 'build'];
  await runStep(checkout, 'build', command, { env, lock });
  checkout.setStamp('built', `${sources} ${outputDigest(checkout)}`);
}
