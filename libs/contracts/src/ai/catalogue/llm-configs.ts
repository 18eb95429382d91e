import { z } from 'zod';
import { limits } from '../../basics/limits.ts';
import { defineRpc } from '../../basics/messages.ts';
import { anyCase, nothingSchema, pageOf, pageQuerySchema } from '../../basics/values.ts';
import { environmentNameSchema } from '../../environment/environment.ts';
import { actorSchema } from '../../identity/actor.ts';
import { providerNames } from '../wire.ts';
import { entrySchema, expectedVersionSchema, warningsSchema } from './entries.ts';
import { distinctNames, llmNameSchema, modelIdSchema } from './names.ts';

/** For a model that Warren does not know. */
export const DEFAULT_CONTEXT_WINDOW = 32_768;

export const llmSettingsSchema = z.object({
  provider: z.enum(providerNames),
  model: z.string(),
  baseUrl: z.string().nullable(),
  credential: z.string().nullable(),
  passthrough: z.boolean(),
  contextWindow: z.int(),
  maxOutputTokens: z.int().nullable(),
  timeoutSeconds: z.number(),
  retries: z.int(),
  fallbacks: z.array(z.string()),
  logPrompts: z.boolean(),
});
export type LlmSettings = z.infer<typeof llmSettingsSchema>;

export const llmConfigSchema = entrySchema.extend(llmSettingsSchema.shape);
export type LlmConfig = z.infer<typeof llmConfigSchema>;

/** Most providers' keys have a hyphen, which no name has. The rest have a long unbroken run, or Google's prefix. */
const looksLikeKey = (text: string) => /[A-Za-z0-9]{30}|(?=[A-Za-z]*\d)[A-Za-z0-9]{24}|^AIza\w{30}/.test(text);

const credentialSchema = z
  .string()
  .refine(
    (text) => environmentNameSchema.safeParse(text).success && !looksLikeKey(text),
    "Must be a secret's name, such as OPENAI_API_KEY, not the key itself. Store the key as a secret first.",
  );

const baseUrlSchema = z
  .string()
  .max(2000, { abort: true })
  .refine((text) => /^https?:\/\/[^\s\p{C}/\\][^\s\p{C}\\]*$/iu.test(text) && URL.canParse(text), {
    error: 'Must be an http or https URL.',
    abort: true,
  })
  .refine((text) => !/^\w+:\/\/[^/]*@/.test(text), 'Must not hold a user or password. Name a secret as `credential`.')
  .refine((text) => !/[?#]/.test(text), 'Must not have a query or fragment. For a key, name a secret as `credential`.');

const tokensSchema = z.int().min(1).max(100_000_000);

const llmRequest = z.object({ actor: actorSchema, name: llmNameSchema });

// Confidential, because a key may have been pasted where the name of its secret belongs.
export const putLlmConfig = defineRpc({
  routingKey: 'ai-gateway.llm-config.put.v1',
  confidential: true,
  request: llmRequest.extend({
    model: modelIdSchema.describe("The provider's id for the model."),
    provider: anyCase(providerNames)
      .nullish()
      .describe("The default is a known model's provider, and else `openai` if there is a `baseUrl`."),
    baseUrl: baseUrlSchema.nullish().describe("What the provider's own SDK takes. The default is the provider's."),
    credential: credentialSchema.nullish().describe('The name of the secret that holds the key.'),
    passthrough: z.boolean().default(false).describe("Sends the caller's `Authorization` to the provider."),
    contextWindow: tokensSchema
      .nullish()
      .describe(`In tokens. The default is a known model's, and else ${DEFAULT_CONTEXT_WINDOW}.`),
    maxOutputTokens: tokensSchema.nullish().describe("The model's longest reply. The default is a known model's."),
    timeoutSeconds: z.number().min(0.01).max(3600).default(120),
    retries: z.int().min(0).max(10).default(2),
    fallbacks: distinctNames(llmNameSchema, limits.aiFallbacks)
      .default([])
      .describe('Configurations to try in order when this one fails. Their own fallbacks are not tried.'),
    logPrompts: z.boolean().default(false).describe('Keeps prompts and replies. Only an owner can turn it on.'),
    expectedVersion: expectedVersionSchema,
  }),
  reply: llmConfigSchema.extend({ warnings: warningsSchema }),
});

export const getLlmConfig = defineRpc({
  routingKey: 'ai-gateway.llm-config.get.v1',
  request: llmRequest,
  reply: llmConfigSchema,
});

/** In order of name. */
export const listLlmConfigs = defineRpc({
  routingKey: 'ai-gateway.llm-config.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(llmConfigSchema),
});

/** A `Conflict` while a team, an agent or another configuration names it. */
export const deleteLlmConfig = defineRpc({
  routingKey: 'ai-gateway.llm-config.delete.v1',
  request: llmRequest,
  reply: nothingSchema,
});
