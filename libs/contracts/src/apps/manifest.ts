import { z } from 'zod';
import { environmentNameSchema } from '../environment/environment.ts';

export const appEnvironments = ['production', 'development'] as const;

export const appNameSchema = z
  .string()
  .trim()
  .min(1, 'Must not be empty.')
  .max(100, 'Must not exceed 100 characters.')
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'Must be one line of text.');

/** What a process can be handed as a variable's value. */
export const appValueSchema = z
  .string()
  .refine((value) => !value.includes('\0'), 'Must not hold a NUL character.')
  .refine((value) => value.isWellFormed(), 'Must be valid Unicode text.');

const PORT = 'Must be a port, from 1 to 65535.';
export const appPortSchema = z.int(PORT).min(1, PORT).max(65_535, PORT);

const imagePathSchema = z
  .string()
  .regex(/^[^\p{Cc}]+$/u, 'Must be a path in the image.')
  .refine((path) => !path.split('/').includes('..'), 'Must not hold "..".');

export const manifestVariableSchema = z.object({
  name: environmentNameSchema,
  value: appValueSchema.optional().describe('The default. Without one, the variable is unset until it is given.'),
  required: z.boolean().default(false).describe('Whether it must end up with a value that is not empty.'),
  secret: z.boolean().default(false),
  buildtime: z.boolean().default(false).describe('Whether the build gets it too. A secret never goes to a build.'),
  description: z.string().max(2000).optional(),
});
export type ManifestVariable = z.infer<typeof manifestVariableSchema>;

export const staticSiteSchema = z.object({
  root: imagePathSchema.optional().describe('The folder of the image that is served.'),
  configFile: imagePathSchema
    .regex(/^\/.*[^/]$/, 'Must be the absolute path of a file in the image, or a path under `root`.')
    .optional()
    .describe('The file that is filled in when a pod starts.'),
  configPlaceholder: z
    .string()
    .regex(/^[^\p{Cc}]{1,200}$/u, 'Must be one line of 1 to 200 characters.')
    .default('__APP_CONFIG__'),
});

export const appResourcesSchema = z.object({
  cpu: z
    .string()
    .regex(/^(?=.*[1-9])(\d{1,3}(\.\d{1,3})?|\d{1,6}m)$/, 'Must be cores, such as 0.5 or 500m.')
    .optional(),
  memory: z
    .string()
    .regex(/^(?=.*[1-9])\d{1,6}(\.\d{1,3})?[MG]i?$/, 'Must be an amount such as 512Mi or 2Gi.')
    .optional(),
});

/** A `strongly.manifest.yaml` once it is read: keys are in camelCase, and defaults are filled in. */
export const appManifestSchema = z.object({
  name: appNameSchema.optional().describe("By default, the name of the app's folder."),
  description: z.string().max(2000).optional(),
  type: z.string().max(100).optional().describe('A label, such as `nodejs`, `react` or `static`.'),
  environment: z.enum(appEnvironments).optional(),
  port: appPortSchema.default(3000).describe('The default of `PORT`.'),
  healthCheck: z
    .string()
    .regex(/^\/[!-~]{0,1000}$/, 'Must be a path such as /healthz.')
    .optional()
    .describe('A path that answers 2xx or 3xx once the app is ready. Without it, an open port means ready.'),
  replicas: z.int().min(1).max(50).default(1),
  resources: appResourcesSchema.optional().describe('The most that each pod may use.'),
  env: z.array(manifestVariableSchema).max(1000).default([]),
  static: staticSiteSchema.optional(),
});
export type AppManifest = z.infer<typeof appManifestSchema>;
