import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { Failure } from '../failure.ts';
import { reasonOf, STDIN } from '../input/read.ts';

const WORKFLOW_FILE = /\.(ya?ml|json)$/i;
const isIgnored = (name: string) => name.startsWith('.') || name === 'node_modules';

const cannotRead = (file: string) => (cause: unknown) => {
  throw new Failure(`Cannot read ${file}: ${reasonOf(cause)}.`, { cause });
};

/** Follows links, and remembers where it has been, because they can form a circle. */
async function* filesIn(folder: string, visited: Set<string>): AsyncGenerator<string> {
  const real = await realpath(folder);
  if (visited.has(real)) return;
  visited.add(real);
  for (const name of (await readdir(folder).catch(cannotRead(folder))).sort()) {
    if (isIgnored(name)) continue;
    const file = path.join(folder, name);
    // A broken link matters only if it is named like a workflow, and then reading it reports it.
    const found = await stat(file).catch(() => undefined);
    if (found?.isDirectory()) yield* filesIn(file, visited);
    else if (WORKFLOW_FILE.test(name) && (found?.isFile() ?? true)) yield file;
  }
}

async function filesAt(given: string): Promise<string[]> {
  if (given === STDIN || !(await stat(given).catch(cannotRead(given))).isDirectory()) return [given];
  const files = await Array.fromAsync(filesIn(given, new Set()));
  if (files.length === 0) throw new Failure(`There is no .yaml, .yml or .json file in ${given}.`);
  return files;
}

/** The files that are named, and the workflow files under the folders that are. A file with two paths counts once. */
export async function findFiles(paths: readonly string[]): Promise<string[]> {
  const byRealPath = new Map<string, string>();
  for (const given of paths) {
    for (const file of await filesAt(given)) {
      const real = await realpath(file).catch(() => file);
      if (!byRealPath.has(real)) byRealPath.set(real, file);
    }
  }
  return [...byRealPath.values()];
}
