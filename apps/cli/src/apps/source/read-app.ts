import path from 'node:path';
import { DOTENV_FILE, readDotenv } from '@warren/app-environment';
import { appManifestSchema, type AppManifest, type Fault, limits } from '@warren/contracts';
import { Failure } from '../../failure.ts';
import { readText, reasonOf } from '../../input/read.ts';
import type { Finding } from '../findings.ts';
import { type AppFolder, filesNamed } from './app-folder.ts';

/** What an app's files say. */
export interface AppFiles {
  manifest: AppManifest;
  dotenv: Record<string, string>;
  warnings: Finding[];
  faults: Finding[];
}

export const noFiles = (): AppFiles => ({
  manifest: appManifestSchema.parse({}),
  dotenv: {},
  warnings: [],
  faults: [],
});

/** A file that is not there reads as an empty one. */
async function read<Content extends { warnings: Fault[]; faults: Fault[] }>(
  folder: AppFolder,
  name: string | undefined,
  parse: (text: string) => Content,
): Promise<Content> {
  if (name === undefined) return parse('');
  const file = path.join(folder.given, name);
  const text = await readText(path.join(folder.path, name), limits.managementBodyBytes).catch((error: unknown) => {
    // By the name that the user knows, which is not where an archive was unpacked.
    throw new Failure(`Cannot read ${file}: ${reasonOf((error as Failure).cause)}.`, { cause: error });
  });
  const content = parse(text);
  if (name !== DOTENV_FILE && text.trim() === '') content.warnings.push({ field: '', message: 'Is empty.' });
  const inFile = (fault: Fault) => ({ file, ...fault });
  return { ...content, warnings: content.warnings.map(inFile), faults: content.faults.map(inFile) };
}

export async function readApp(folder: AppFolder): Promise<AppFiles> {
  // Here, so that no other command waits for the YAML parser to load.
  const { MANIFEST_FILE, readManifest } = await import('@warren/app-environment/manifest');
  const manifests = await filesNamed(folder, MANIFEST_FILE, MANIFEST_FILE.replace(/yaml$/, 'yml'));
  if (manifests.length > 1) throw new Failure(`${folder.given} has both ${manifests.join(' and ')}. Keep one.`);
  const { manifest, ...ofManifest } = await read(folder, manifests[0], readManifest);
  const { values, ...ofDotenv } = await read(folder, (await filesNamed(folder, DOTENV_FILE))[0], readDotenv);
  const absence =
    manifests.length === 0 ? [{ file: folder.given, field: '', message: `Has no ${MANIFEST_FILE}.` }] : [];
  return {
    manifest,
    dotenv: values,
    warnings: [...absence, ...ofManifest.warnings, ...ofDotenv.warnings],
    faults: [...ofManifest.faults, ...ofDotenv.faults],
  };
}
