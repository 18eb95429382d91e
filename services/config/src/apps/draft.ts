import { isDeepStrictEqual } from 'node:util';
import { SERVICES, variableSources } from '@warren/app-environment';
import { appEnvironments, appManifestSchema, environmentNameSchema } from '@warren/contracts';
import { z } from 'zod';

const userVariableSchema = z.object({ name: z.string(), value: z.string(), secret: z.boolean() });

/** All that the next deployment is made of, but for its image and add-ons. */
export const draftSchema = z.object({
  manifest: appManifestSchema,
  dotenv: z.record(z.string(), z.string()),
  user: z.array(userVariableSchema),
  environment: z.enum(appEnvironments).optional(),
  /** As the AI gateway listed them for the last deployment. */
  models: z.array(z.object({ id: z.string(), provider: z.string(), model: z.string() })),
});
export type Draft = z.infer<typeof draftSchema>;

/** A revision's draft, and what was made of it. Its pods get these very variables whenever they start. */
export const releaseSchema = z.object({
  draft: draftSchema,
  port: z.int(),
  variables: z.array(
    userVariableSchema.extend({
      source: z.enum(variableSources),
      overrides: z.array(z.enum(variableSources)),
      buildtime: z.boolean(),
      declared: z.boolean(),
    }),
  ),
});
export type Release = z.infer<typeof releaseSchema>;

export const emptyDraft = (): Draft => ({ manifest: appManifestSchema.parse({}), dotenv: {}, user: [], models: [] });

export interface Edit extends Partial<Omit<Draft, 'user'>> {
  variables?: Record<string, string>;
  secrets?: Record<string, string>;
  unset?: string[];
}

/** A user's value that has been a secret stays one until it is unset, or a new manifest could have it shown. */
export function edited(draft: Draft, { variables = {}, secrets = {}, unset = [], ...edit }: Edit): Draft {
  const {
    manifest = draft.manifest,
    dotenv = draft.dotenv,
    environment = draft.environment,
    models = draft.models,
  } = edit;
  const kept = draft.user.filter(({ name }) => !unset.includes(name));
  const secretNames = new Set([
    SERVICES,
    ...Object.keys(secrets),
    ...[...kept, ...manifest.env].flatMap(({ name, secret }) => (secret ? name : [])),
  ]);
  const values = new Map([
    ...kept.map(({ name, value }) => [name, value] as const),
    ...Object.entries(variables),
    ...Object.entries(secrets),
  ]);
  const user = Array.from(values, ([name, value]) => ({ name, value, secret: secretNames.has(name) }));
  return { manifest, dotenv, user, models, ...(environment && { environment }) };
}

/** The names of the user's values that changed, for the record. An invalid one is left out: it may hold a stray value. */
export function differences(before: Draft, after: Draft): { set: string[]; unset: string[] } {
  const had = new Map(before.user.map((variable) => [variable.name, variable]));
  const has = new Set(after.user.map(({ name }) => name));
  const set = after.user.filter((each) => !isDeepStrictEqual(each, had.get(each.name))).map(({ name }) => name);
  if (after.environment !== before.environment) set.push('ENVIRONMENT');
  return {
    set: set.filter((name) => environmentNameSchema.safeParse(name).success),
    unset: [...had.keys()].filter((name) => !has.has(name)),
  };
}
