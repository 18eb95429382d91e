// Compiles a project's src/ into dist/. Types are checked once, for the whole workspace, by `npm run typecheck`.
import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { transformFile } from '@swc/core';

// Nx names the project, which spares it an npm for each.
process.chdir(process.argv[2] ?? '.');

const configFile = path.join(import.meta.dirname, '..', '.swcrc');
const isTestOnly = (file) => file.endsWith('.test.ts') || file.split(path.sep).includes('test-support');

async function filesUnder(folder) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch(() => []);
  return entries.filter((entry) => entry.isFile()).map((entry) => path.join(entry.parentPath, entry.name));
}

/** Leaves an unchanged file alone, so that a running instance never reads half of one. */
async function writeIfChanged(file, text) {
  if ((await readFile(file, 'utf8').catch(() => undefined)) === text) return;
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(file, text);
}

async function compile(source) {
  const target = path.join('dist', path.relative('src', source)).replace(/\.ts$/, '.js');
  const { code, map } = await transformFile(source, {
    configFile,
    swcrc: false,
    sourceFileName: path.relative(path.dirname(target), source),
    jsc: { rewriteRelativeImportExtensions: true },
  });
  await writeIfChanged(target, `${code}\n//# sourceMappingURL=${path.basename(target)}.map\n`);
  await writeIfChanged(`${target}.map`, map);
  return [target, `${target}.map`];
}

const sources = (await filesUnder('src')).filter((file) => file.endsWith('.ts') && !isTestOnly(file));
const written = new Set((await Promise.all(sources.map(compile))).flat());
const stale = (await filesUnder('dist')).filter((file) => !written.has(file));
await Promise.all(stale.map((file) => rm(file)));
