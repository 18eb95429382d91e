import { Injectable } from '@nestjs/common';
import { readSettings, ServiceContext } from '@warren/runtime';
import { z } from 'zod';

const NEEDED_ON_A_CLUSTER = ['WARREN_APPS_API_URL', 'WARREN_APPS_INIT_IMAGE'] as const;

export const appSettingsSchema = z
  .object({
    WARREN_APPS_NAMESPACE: z.string().optional(),
    WARREN_APPS_REGISTRY: z
      .string()
      .trim()
      .regex(/^(?!.*\/\/)[\w.:/[\]-]+$/, 'Must be like registry.example.com/apps, without a scheme.')
      .transform((registry) => registry.replace(/\/$/, ''))
      .optional(),
    WARREN_APPS_API_URL: z
      .url({ protocol: /^https?$/, error: 'Must be a URL like http://warren-api.warren.svc' })
      .transform((url) => url.replace(/\/+$/, ''))
      .optional(),
    WARREN_APPS_INIT_IMAGE: z.string().trim().default(''),
    WARREN_APPS_POD_SECURITY: z.enum(['baseline', 'restricted']).default('baseline'),
    WARREN_APPS_ROLLOUT_SECONDS: z.coerce.number().int().min(10).max(3600).default(180),
    WARREN_APPS_DRAIN_SECONDS: z.coerce.number().int().min(0).max(20).default(0),
  })
  .superRefine((given, context) => {
    for (const name of NEEDED_ON_A_CLUSTER.filter((each) => given.WARREN_APPS_NAMESPACE && !given[each])) {
      context.addIssue({ code: 'custom', path: [name], message: 'Must be set along with WARREN_APPS_NAMESPACE.' });
    }
  });

/** docs/apps.md describes each one. */
@Injectable()
export class AppSettings {
  readonly values: z.output<typeof appSettingsSchema>;

  constructor({ env }: ServiceContext) {
    this.values = readSettings(appSettingsSchema, env);
  }
}
