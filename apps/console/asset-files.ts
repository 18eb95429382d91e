import { readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import type { Plugin } from 'vite';

const KEEP_OLD_MS = 60 * 60 * 1000;

async function compress(file: string): Promise<void> {
  const bytes = await readFile(file);
  // The highest quality saves a tenth more, and takes ten times as long.
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9 };
  await writeFile(`${file}.br`, await promisify(brotliCompress)(bytes, { params }));
  await writeFile(`${file}.gz`, await promisify(gzip)(bytes));
}

/** Compresses the assets for the api to serve. An earlier build's stay for a while, for the tabs that are still open. */
export const assetFiles = (): Plugin => ({
  name: 'warren-asset-files',
  async writeBundle({ dir = 'dist' }, bundle) {
    const texts = Object.keys(bundle).filter((name) => /\.(js|css|svg)$/.test(name));
    await Promise.all(texts.map((name) => compress(path.join(dir, name))));
    for (const name of await readdir(path.join(dir, 'assets'))) {
      const file = path.join(dir, 'assets', name);
      if ((await stat(file)).mtimeMs < Date.now() - KEEP_OLD_MS) await rm(file);
    }
  },
});
