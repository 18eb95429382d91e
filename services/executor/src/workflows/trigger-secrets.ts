import { randomBytes } from 'node:crypto';
import { hasReference, invalidInput, isJsonObject, type Json, secretValueSchema } from '@warren/contracts';
import { readWorkflowFile, type WorkflowFile } from '../workflow-file/read-workflow-file.ts';

const CREDENTIAL_HEADER = /auth|token|key|secret|pass|signature|cookie/i;
const CREDENTIAL_SETTING = /(?:secret|secretkey|password)$/i;
/** Under these, a name is that of a field of users' data. */
const HOLDS_DATA = /schema|validation|payload|parameters|fields|state/i;
const SETTINGS = ['trigger', 'config'];
const GENERATED = 'WORKFLOW_GENERATED_';
const WRITTEN = 'WORKFLOW_SECRET_';

// A new value gets a new name, so that storing the version is the one moment at which the trigger changes.
const newName = (prefix: string) => prefix + randomBytes(8).toString('hex').toUpperCase();
export const newGeneratedName = () => newName(GENERATED);
export const isGeneratedName = (name: string) => name.startsWith(GENERATED);
export const referenceTo = (name: string) => `{{ secrets.${name} }}`;

/** By the names that the file itself uses. */
function credentialPaths(settings: Json | undefined, path: string[]): string[][] {
  const isHeaders = /headers$/i.test(path.at(-1) ?? '');
  return Object.entries(isJsonObject(settings) ? settings : {}).flatMap(([key, value]) => {
    if (typeof value !== 'string') return HOLDS_DATA.test(key) ? [] : credentialPaths(value, [...path, key]);
    const isCredential = isHeaders
      ? CREDENTIAL_HEADER.test(key)
      : CREDENTIAL_SETTING.test(key) || URL.parse(value)?.password;
    return isCredential ? [[...path, key]] : [];
  });
}

const valueAt = (document: Json, path: string[]) =>
  path.reduce<Json | undefined>((map, key) => (isJsonObject(map) ? map[key] : undefined), document);

/**
 * The file with references in place of the credentials that were written into it, and by name those of them that are
 * not among the secrets `inUse`.
 */
export function extractCredentials(given: WorkflowFile, inUse: Record<string, string>) {
  const credentials = new Map<string, string>();
  const spans = new Map<number, { end: number; name: string }>();
  const refusal = (path: string[]) => {
    const fix = 'Store it with `warren secrets set NAME`, and write {{ secrets.NAME }}.';
    return invalidInput([{ field: path.join('.'), message: 'This secret cannot be taken out of the file.', fix }]);
  };
  for (const path of credentialPaths(valueAt(given.document, SETTINGS), SETTINGS)) {
    const value = valueAt(given.document, path);
    if (typeof value !== 'string' || value === '' || hasReference(value)) continue;
    const span = given.spanOf(path);
    if (!span || !secretValueSchema.safeParse(value).success) throw refusal(path);
    const known = Object.keys(inUse).find((name) => name.startsWith(WRITTEN) && inUse[name] === value);
    const name = known ?? newName(WRITTEN);
    if (!known) credentials.set(name, value);
    spans.set(span[0], { end: span[1], name });
  }
  // From the end, so that each edit leaves the places of the others, and the author's layout and comments, as they are.
  let { text } = given;
  for (const [start, { end, name }] of [...spans].sort(([a], [b]) => b - a)) {
    const lineEnd = text.slice(start, end).endsWith('\n') ? '\n' : '';
    text = text.slice(0, start) + JSON.stringify(referenceTo(name)) + lineEnd + text.slice(end);
  }
  const file = spans.size === 0 ? given : readWorkflowFile(text).file;
  if (!file) throw refusal(SETTINGS);
  return { file, credentials };
}
