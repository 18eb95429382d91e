import {
  hasReference,
  invalidInput,
  isJsonObject,
  type Json,
  secretValueSchema,
  type Trigger,
} from '@warren/contracts';
import { readWorkflowFile, type WorkflowFile } from '../workflow-file/read-workflow-file.ts';

/** The trigger settings that hold a credential, by the end of the name under which Warren keeps it. */
const credentialSettings = {
  SECRET: ['secret'],
  JWT_SECRET: ['authentication', 'secret'],
  CLIENT_SECRET: ['authentication', 'clientSecret'],
};

const secretName = (workflowId: string, purpose: string) =>
  `WORKFLOW_${workflowId.replaceAll('-', '').slice(0, 16).toUpperCase()}_${purpose}`;
const referenceTo = (name: string) => `{{ secrets.${name} }}`;

/** The file with references in place of the credentials that were written into it, and those credentials by name. */
export function extractCredentials(given: WorkflowFile, workflowId: string) {
  const credentials = new Map<string, string>();
  let file = given;
  for (const [purpose, setting] of Object.entries(credentialSettings)) {
    const path = ['trigger', 'config', ...setting];
    const value = path.reduce<Json | undefined>(
      (map, key) => (isJsonObject(map) ? map[key] : undefined),
      file.document,
    );
    if (typeof value !== 'string' || hasReference(value)) continue;
    const name = secretName(workflowId, purpose);
    const rewritten = secretValueSchema.safeParse(value).success ? withText(file, path, referenceTo(name)) : undefined;
    if (!rewritten) {
      const fix = 'Store it with `warren secrets set NAME`, and write {{ secrets.NAME }}.';
      throw invalidInput([{ field: path.join('.'), message: 'This secret cannot be taken out of the file.', fix }]);
    }
    credentials.set(name, value);
    file = rewritten;
  }
  return { file, credentials };
}

/** Changes one value, and leaves the author's layout and comments as they are. */
function withText(file: WorkflowFile, path: string[], text: string): WorkflowFile | undefined {
  const [start, end] = file.spanOf(path) ?? [];
  if (start === undefined) return undefined;
  const lineEnd = file.text.slice(start, end).endsWith('\n') ? '\n' : '';
  return readWorkflowFile(file.text.slice(0, start) + JSON.stringify(text) + lineEnd + file.text.slice(end)).file;
}

/** The trigger as it is served, and the name of the secret that Warren is to make for it, if any. */
export function withGeneratedSecret(written: Trigger, workflowId: string): { trigger: Trigger; generated?: string } {
  const { generateSecret, ...config } = written.config;
  if (generateSecret !== true) return { trigger: written };
  const generated = secretName(workflowId, 'GENERATED_SECRET');
  return { trigger: { ...written, config: { ...config, secret: referenceTo(generated) } }, generated };
}
