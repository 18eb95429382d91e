import { z } from 'zod';
import { numeric, requiredJson, textOf } from '../setting-schemas.ts';

/** What the nodes that call a model have in common. */
export const callsModel = { isInternal: true, defaultTimeoutSeconds: 300 } as const;

export const modelSchema = z.string().min(1, 'Must not be empty.').describe('The name of an LLM configuration.');

/** Any other value than text is given to the model as JSON. */
export const promptSchema = requiredJson
  .transform((value) => (value === null ? '' : textOf(value)))
  .refine((text) => text.trim() !== '', 'Must not be empty.');

export const optionalTextSchema = requiredJson.optional().transform((value = null) => textOf(value ?? ''));

export const generationShape = {
  temperature: numeric(z.number().min(0).max(2)).optional().describe("The default is the model's own."),
  maxTokens: numeric(z.int().min(1)).optional().describe('The most tokens in the reply.'),
};

export const otherModelNames = { llm: 'model', max_tokens: 'maxTokens' };
