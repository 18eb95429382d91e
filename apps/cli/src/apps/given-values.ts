import { type UserVariable, valuesOf, VARIABLE_BYTES } from '@warren/app-environment';
import { environmentNameSchema } from '@warren/contracts';
import { readValue } from '../environment/read-value.ts';
import { UsageError } from '../failure.ts';
import { promptHidden } from '../input/prompt.ts';
import { STDIN } from '../input/read.ts';

export interface ValueOptions {
  set?: string[];
  secret?: string[];
  secretFile?: string[];
}

/** No error here quotes its input, any of which may be a secret. */
function split(assignment: string, usage: string): [name: string, rest: string] {
  const equals = assignment.indexOf('=');
  if (equals < 0) throw new UsageError(usage);
  return [assignment.slice(0, equals), assignment.slice(equals + 1)];
}

async function secretNamed(name: string): Promise<string> {
  if (!environmentNameSchema.safeParse(name).success) {
    throw new UsageError("--secret takes only a name. The value comes from the shell's variable of that name.");
  }
  if (Object.hasOwn(process.env, name)) return process.env[name] ?? '';
  if (process.stdin.isTTY) return promptHidden(`Value of ${name}: `);
  throw new UsageError(`${name} is not in the environment. Export it, or use --secret-file ${name}=FILE.`);
}

/** The user's layer, as far as this command gives it. */
export async function readGivenValues({
  set = [],
  secret = [],
  secretFile = [],
}: ValueOptions): Promise<UserVariable[]> {
  const given: UserVariable[] = set
    .map((assignment) => split(assignment, 'Give each variable as NAME=VALUE.'))
    .map(([name, value]) => ({ name, value }));
  const files = secretFile.map((assignment) => split(assignment, '--secret-file takes NAME=FILE.'));
  if (files.filter(([, file]) => file === STDIN).length > 1) throw new UsageError('Standard input holds one secret.');

  for (const name of secret) given.push({ name, value: await secretNamed(name), secret: true });
  for (const [name, file] of files) {
    given.push({ name, value: await readValue({ value: undefined, file }, VARIABLE_BYTES), secret: true });
  }
  return [...new Map(given.map((variable) => [variable.name, variable])).values()];
}

/** The same as the API takes it. */
export const valuesBody = (given: readonly UserVariable[]) => ({
  variables: valuesOf(given.filter(({ secret }) => !secret)),
  secrets: valuesOf(given.filter(({ secret }) => secret)),
});
