import { z } from 'zod';
import { anyCase, oneOrMany } from '../basics/values.ts';
import { callerSettingsSchema } from './caller-settings.ts';

export const inputTypes = ['text', 'image', 'audio', 'file'] as const;
export type InputType = (typeof inputTypes)[number];

const splitAtCommas = (given: unknown) => (typeof given === 'string' ? given.trim().split(/\s*,\s*/) : given);

export const multiModalConfigSchema = z.strictObject({
  acceptedTypes: z
    .preprocess(splitAtCommas, oneOrMany(anyCase([...inputTypes, 'all'])))
    .transform((given) =>
      inputTypes.filter((type) => given.length === 0 || given.includes(type) || given.includes('all')),
    )
    .default([...inputTypes])
    .describe('Any of `text`, `image`, `audio` and `file`. Empty accepts all.'),
  maxFileSize: z.number().min(1).max(100).default(10).describe('The largest file, in megabytes.'),
  maxItems: z.int().min(1).max(50).default(10).describe('The most items in one call.'),
  ...callerSettingsSchema.shape,
});
export type MultiModalConfig = z.infer<typeof multiModalConfigSchema>;
