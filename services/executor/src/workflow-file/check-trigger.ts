import {
  formConfigSchema,
  isJsonObject,
  type Json,
  type JsonObject,
  jsonObjectSchema,
  patternsOfForm,
  secretsNamedIn,
  type Trigger,
  triggerConfigSchemas,
  type TriggerType,
  withoutReferences,
} from '@warren/contracts';
import { compileUserPattern, compileUserSchema } from '@warren/runtime/user-input';
import { z } from 'zod';
import type { Path } from '../templates/settings-template.ts';
import { type Faults, quoted, suggest } from './faults.ts';

const triggerEntry = z.strictObject({ type: z.string(), config: jsonObjectSchema.nullish() });
const SCHEMA_SETTINGS = ['requestSchema', 'responseSchema'];
/** Their values reach runs, logs or callers. */
const EXPOSED_SETTINGS = [...SCHEMA_SETTINGS, 'defaultQueryParameters', 'expectedInputs'];

export const isTriggerType = (type: string): type is TriggerType => Object.hasOwn(triggerConfigSchemas, type);

export const ONE_TRIGGER = 'A workflow has exactly one trigger.';

export const otherSettingNames = new Map(
  Object.entries({
    httpMethods: 'httpMethod',
    rateLimiting: 'rateLimit',
    requestValidation: 'requestSchema',
    fields: 'formFields',
    title: 'formTitle',
    url: 'sseEndpointUrl',
    connectionString: 'url',
    uri: 'url',
    routingKeys: 'routingKey',
    captcha: 'enableCaptcha',
    emailNotifications: 'sendEmailNotification',
  }),
);

/** The specification's labels have acronyms and units, which people write in more than one way. */
const bare = (key: string) => key.toLowerCase().replace(/(?:mb|ms|perhour)$/, '');

/** If a setting is given under two of its names, the other one stays, and is then refused. */
function withOwnNames(type: TriggerType, config: Json | undefined): JsonObject {
  if (!isJsonObject(config)) return {};
  const schema: z.ZodType = triggerConfigSchemas[type];
  const object = [schema, ...(schema instanceof z.ZodPipe ? [schema.in, schema.out] : [])].find(
    (each) => each instanceof z.ZodObject,
  );
  const known = Object.keys(object?.shape ?? {});
  const ownName = (key: string) => {
    const own = otherSettingNames.get(key) ?? known.find((name) => bare(name) === bare(key));
    return own && known.includes(own) && !known.includes(key) && !Object.hasOwn(config, own) ? own : key;
  };
  return Object.fromEntries(Object.entries(config).map(([key, value]) => [ownName(key), value]));
}

function checkReferences(value: Json, path: Path, faults: Faults): void {
  if (typeof value === 'string' && /\{\{[^{}]*\}\}/.test(withoutReferences(value))) {
    faults.add(path, 'A trigger is set up before any run.', 'Use only {{ secrets.NAME }} and {{ vars.NAME }} here.');
  } else if (Array.isArray(value)) value.forEach((item, at) => checkReferences(item, [...path, at], faults));
  else if (isJsonObject(value)) {
    for (const [key, item] of Object.entries(value)) checkReferences(item, [...path, key], faults);
  }
}

/** The trigger as written, or nothing if it is not even of a known type. */
export function readTrigger(written: Json | undefined, faults: Faults): Trigger | undefined {
  if (written === undefined || written === null || typeof written === 'string' || Array.isArray(written)) {
    const fix = Array.isArray(written) ? 'Give one trigger, and not a list.' : 'Write `trigger: { type: manual }`.';
    faults.add(['trigger'], ONE_TRIGGER, fix);
    return undefined;
  }
  faults.parse(triggerEntry, written, ['trigger']);
  if (!isJsonObject(written) || typeof written.type !== 'string') return undefined;
  const type = written.type.toLowerCase();
  if (isTriggerType(type)) return { type, config: withOwnNames(type, written.config) };
  const fix = suggest(type, Object.keys(triggerConfigSchemas));
  faults.add(['trigger', 'type'], `Unknown trigger type ${quoted(written.type)}.`, fix);
  return undefined;
}

function checkPatterns(config: JsonObject, at: Path, faults: Faults): void {
  const form = formConfigSchema.safeParse(config).data;
  for (const { path, pattern } of form ? patternsOfForm(form) : []) {
    try {
      compileUserPattern(pattern);
    } catch (error) {
      faults.add([...at, ...path], (error as SyntaxError).message);
    }
  }
}

/** Checks what the service that serves the trigger would refuse. */
export function checkTrigger({ type, config }: Trigger, faults: Faults): void {
  // `readSchedules` checks that one.
  if (type === 'schedule') return;
  const at = ['trigger', 'config'];
  if (isTriggerType(type)) faults.parse(triggerConfigSchemas[type], config, at);
  if (type === 'form') checkPatterns(config, at, faults);
  for (const [key, value] of Object.entries(config)) {
    if (EXPOSED_SETTINGS.includes(key) && secretsNamedIn(value).length > 0) {
      const fix = 'Use {{ vars.NAME }}, or read the secret in a node.';
      faults.add([...at, key], 'Cannot use a secret, because its value shows in runs and in answers.', fix);
    }
    try {
      if (!SCHEMA_SETTINGS.includes(key)) checkReferences(value, [...at, key], faults);
      else if (isJsonObject(value)) compileUserSchema(value);
    } catch (error) {
      faults.add([...at, key], (error as SyntaxError).message);
    }
  }
}
