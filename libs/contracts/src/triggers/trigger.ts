import { z } from 'zod';
import { jsonObjectSchema } from '../basics/values.ts';
import { listenerConfigSchemas } from '../listeners/index.ts';
import { scheduleSettingsSchema } from '../schedules/schedule-settings.ts';
import { visitorConfigSchemas } from '../visitors/index.ts';
import { errorConfigSchema } from './error.ts';
import { restApiConfigSchema } from './rest-api.ts';
import { webhookConfigSchema } from './webhook.ts';

export const triggerConfigSchemas = {
  manual: z.strictObject({}),
  schedule: scheduleSettingsSchema,
  webhook: webhookConfigSchema,
  'rest-api': restApiConfigSchema,
  error: errorConfigSchema,
  ...visitorConfigSchemas,
  ...listenerConfigSchemas,
};
export type TriggerType = keyof typeof triggerConfigSchemas;

/**
 * A deployed trigger. `config` is as its author wrote it, without defaults, and holds references in place of secrets.
 * Whoever serves the trigger fills those in, and parses the result with the schema of its type.
 */
export const triggerSchema = z.object({ type: z.string(), config: jsonObjectSchema });
export type Trigger = z.infer<typeof triggerSchema>;

const PATH_PREFIXES = new Map(
  Object.entries({ webhook: '/api/webhook', form: '/forms', chat: '/api/chat', 'multi-modal': '/api/input' }),
);

/** Where an HTTP trigger listens, from the root of the public address. */
export function triggerPath(workflowId: string, { type, config }: Trigger): string | null {
  const prefix = PATH_PREFIXES.get(type);
  if (prefix) return `${prefix}/${workflowId}`;
  if (type === 'rest-api' && typeof config.endpointPath === 'string') return config.endpointPath;
  return null;
}
