import { z } from 'zod';
import { anyCase, commaList } from '../basics/values.ts';
import { callerSettingsSchema } from './caller-settings.ts';

export const inputTypes = ['text', 'image', 'audio', 'file'] as const;
export type InputType = (typeof inputTypes)[number];

export const multiModalConfigSchema = z.strictObject({
  acceptedTypes: commaList(anyCase([...inputTypes, 'all']))
    .transform((given) =>
      inputTypes.filter((type) => given.length === 0 || given.includes(type) || given.includes('all')),
    )
    .default([...inputTypes])
    .describe('The kinds of item to take. Empty accepts all.'),
  maxFileSize: z.number().min(1).max(100).default(10).describe('The largest file, in megabytes of 1,048,576 bytes.'),
  maxItems: z.int().min(1).max(50).default(10).describe('The most texts and media in one call.'),
  ...callerSettingsSchema.shape,
});
export type MultiModalConfig = z.infer<typeof multiModalConfigSchema>;
