#!/usr/bin/env node
// The `warren` of an installed package. Like launch.js, it uses only what Node 20 has.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { endLikeLaunch, LaunchError } from './launcher/exit.js';
import { modernNode } from './launcher/modern-node.js';
import { supervise } from './launcher/supervise.js';

const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));
const entry = path.join(root, 'node_modules/@warren/cli/dist/main.js');

process.env.WARREN_PACKAGE = root;

await endLikeLaunch(async () => {
  if (!existsSync(entry)) {
    throw new LaunchError('This package was not built. Pack it, or install it from git, without --ignore-scripts.');
  }
  const { node } = modernNode(root);
  if (node !== process.execPath) return supervise(node, [entry, ...process.argv.slice(2)], {});
  await import(pathToFileURL(entry).href);
  return { code: process.exitCode };
});
