import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** Resolves to what the command printed. If it fails, the error has all that it printed. */
export function run(command, args, { input = '', ...options } = {}) {
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, { maxBuffer: 2 ** 28, ...options }, (error, stdout) => {
      if (error) reject(new Error(error.message + stdout));
      else resolve(stdout);
    });
    child.stdin.on('error', () => undefined).end(input);
  });
}

export const runScript = (script, options) => run('bash', ['-eo', 'pipefail', '-c', script], options);

/** The first block of code under a heading of the manual, so that what it says is what is tested. */
export function documented(page, heading) {
  const [, section] = readFileSync(path.join(ROOT, 'docs', page), 'utf8').split(`## ${heading}\n`);
  if (!section) throw new Error(`${page} has no heading "${heading}".`);
  return /^```\w+\n([^]*?)^```/m.exec(section)[1];
}
