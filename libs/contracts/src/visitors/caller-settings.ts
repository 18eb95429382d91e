import type { z } from 'zod';
import { restApiConfigSchema } from '../triggers/rest-api.ts';

/** Who may call, how often, and how long a call waits. Chat and multi-modal triggers take these as REST triggers do. */
export const callerSettingsSchema = restApiConfigSchema.pick({
  requireAuthentication: true,
  authentication: true,
  allowedRoles: true,
  ipWhitelist: true,
  rateLimit: true,
  responseTimeoutSeconds: true,
});
export type CallerSettings = z.infer<typeof callerSettingsSchema>;
