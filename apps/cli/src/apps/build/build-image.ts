import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { AppVariable } from '@warren/contracts';
import { Failure } from '../../failure.ts';
import { output } from '../../terminal/output.ts';
import { warn } from '../findings.ts';
import { type AppFolder, filesNamed } from '../source/app-folder.ts';
import { type Builder, findBuilder, runBuilder } from './builder.ts';

export interface BuildOptions {
  builder?: Builder;
  dockerfile?: string;
  buildOption?: string[];
  pushOption?: string[];
}

const IGNORES_DOTENV = /^\s*(\*\*\/|\/)?(\*?\.env\*?|\.?\*)\s*$/m;

async function warnOfCopiedSecrets(folder: AppFolder, variables: readonly AppVariable[]): Promise<void> {
  const names = variables.filter(({ secret, source }) => secret && source === '.env').map(({ name }) => name);
  const [ignoreFile] = await filesNamed(folder, '.dockerignore', '.containerignore');
  const ignored = ignoreFile ? await readFile(path.join(folder.path, ignoreFile), 'utf8') : '';
  if (names.length === 0 || IGNORES_DOTENV.test(ignored)) return;
  warn([`The build can copy .env, and with it ${names.join(', ')}, into the image. List .env in .dockerignore.`]);
}

export async function buildAndPush(
  folder: AppFolder,
  image: string,
  variables: readonly AppVariable[],
  { buildOption = [], pushOption = [], ...options }: BuildOptions,
): Promise<void> {
  const dockerfile = options.dockerfile ?? (await filesNamed(folder, 'Dockerfile', 'Containerfile'))[0];
  if (dockerfile === undefined) throw new Failure(`${folder.given} has no Dockerfile. Add one, or pass --image.`);
  const builder = options.builder ?? (await findBuilder());
  await warnOfCopiedSecrets(folder, variables);
  const buildArguments = variables
    .filter(({ buildtime, secret }) => buildtime && !secret)
    .flatMap(({ name, value }) => ['--build-arg', `${name}=${value}`]);

  output.note(`Building ${image} with ${builder}`);
  const file = path.resolve(folder.path, dockerfile);
  await runBuilder(builder, ['build', '--tag', image, '--file', file, ...buildArguments, ...buildOption, folder.path]);
  await runBuilder(builder, ['push', ...pushOption, image]);
}
