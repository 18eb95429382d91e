import { z } from 'zod';
import { labelSchema } from '../../basics/values.ts';

/** Callers send it as their `model`, so it takes what providers call theirs: `llama3:8b`, `meta-llama/Llama-3`. */
export const llmNameSchema = z
  .string()
  .regex(
    /^[A-Za-z0-9][\w.:/@+-]{0,199}$/,
    'Must be up to 200 letters, digits and `. _ : / @ + -`, and start with a letter or digit.',
  );

export const modelIdSchema = labelSchema(200);

/** The name of a team or an agent. No URL could reach one named `.` or `..`. */
export const memberNameSchema = labelSchema(200).refine((name) => !/^\.\.?$/.test(name), 'This name is reserved.');

export const distinctNames = (name: z.ZodType<string, string>, most: number) =>
  z
    .array(name)
    .max(most, `Must not list more than ${most}.`)
    .refine((names) => new Set(names).size === names.length, 'Must not list a name twice.');
