import { z } from 'zod';

export const clusterSettingsSchema = z.object({
  WARREN_APPS_NAMESPACE: z
    .string()
    .regex(/^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/, 'Must be the name of a namespace.')
    .optional(),
  WARREN_APPS_CONFIGMAP: z.string().default('warren-apps'),
  WARREN_APPS_PULL_SECRETS: z
    .string()
    .default('')
    .transform((text) => text.split(/[\s,]+/).filter(Boolean)),
});
