import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { anyCase, instantSchema, labelSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { actorSchema } from '../identity/actor.ts';
import { addonConnectionSchema, addonIdSchema, addonOrigins, addonReferenceSchema, addonTypes } from './connection.ts';

export const rabbitmqVersions = ['4.0', '3.13', '3.12'] as const;
export const addonEnvironments = ['development', 'production'] as const;
export const addonTierNames = ['small', 'medium', 'large', 'xlarge'] as const;
export const addonStatuses = ['starting', 'running', 'stopping', 'stopped', 'failed', 'unknown', 'external'] as const;

const resourcesSchema = z.object({ cpu: z.number(), memoryGb: z.number(), diskGb: z.number() });
export type AddonResources = z.infer<typeof resourcesSchema>;

export const addonTiers: Record<(typeof addonTierNames)[number], AddonResources> = {
  small: { cpu: 0.5, memoryGb: 1, diskGb: 10 },
  medium: { cpu: 1, memoryGb: 2, diskGb: 25 },
  large: { cpu: 2, memoryGb: 4, diskGb: 50 },
  xlarge: { cpu: 4, memoryGb: 8, diskGb: 100 },
};

export const backupSettingsSchema = z.strictObject({
  schedule: z.string().max(500).optional().describe('Cron or English, such as `daily` or `every Sunday at 3am`.'),
  timezone: z.string().max(500).optional().describe('An IANA zone. UTC at first.'),
  retentionDays: z.int().min(1).max(3650).optional().describe('7 at first. The newest backup is always kept.'),
});
export type BackupSettings = z.infer<typeof backupSettingsSchema>;

export const addonSchema = z.object({
  id: z.string(),
  type: z.enum(addonTypes),
  origin: z.enum(addonOrigins),
  label: z.string(),
  description: z.string(),
  environment: z.enum(addonEnvironments),
  version: z.string().nullable(),
  tier: z.enum(addonTierNames).nullable(),
  resources: resourcesSchema.nullable(),
  status: z.enum(addonStatuses).describe('A registered server is `external`.'),
  statusDetail: z.string().nullable().describe('Why it has failed, or what it waits for.'),
  host: z.string(),
  port: z.int(),
  managementUrl: z.string().nullable(),
  backups: z
    .object({
      schedule: z.string(),
      timezone: z.string(),
      display: z.string(),
      retentionDays: z.int(),
      nextAt: instantSchema.nullable(),
      lastSucceededAt: instantSchema.nullable(),
      lastError: z.string().nullable().describe('Of the latest backup, if it failed.'),
    })
    .nullable(),
  usedBy: z.array(z.string()).describe('The names of the apps that are bound to it.'),
  createdAt: instantSchema,
  updatedAt: instantSchema,
});
export type Addon = z.infer<typeof addonSchema>;

export const addonRequestSchema = z.object({ actor: actorSchema, addon: addonReferenceSchema });

const addonLabelSchema = labelSchema(100)
  .normalize()
  .refine((label) => !addonIdSchema.safeParse(label.toLowerCase()).success, 'Must not look like an id.')
  .refine((label) => !/^\.\.?$/.test(label), 'Must be more than dots.')
  .refine((label) => !label.includes('://'), 'Must not be a URL, which may hold a password.');

const descriptionSchema = z
  .string()
  .max(2000)
  .refine((text) => text.isWellFormed() && !text.includes('\0'), 'Must be valid text.');

/** JSON and YAML make the number 4 of an unquoted 4.0. */
const versionSchema = z.preprocess((given) => {
  if (given === 4 || given === '4') return '4.0';
  return typeof given === 'number' ? String(given) : given;
}, z.enum(rabbitmqVersions));

const changeableFields = {
  description: descriptionSchema.optional(),
  environment: anyCase(addonEnvironments).optional().describe('`development` at first.'),
  tier: anyCase(addonTierNames).optional().describe('`small` at first. A change leaves the disk as it is.'),
  backups: backupSettingsSchema.nullable().optional().describe('Scheduled backups. `null` turns them off.'),
  connectionString: z.string().trim().min(1).max(4000).optional().describe('Of an existing server. Never read back.'),
  managementUrl: z
    .string()
    .trim()
    .max(2000)
    .nullable()
    .optional()
    .describe('Of an existing RabbitMQ, for backups and monitoring.'),
  check: z.boolean().default(true).describe('Whether to log in to an existing server before it is stored.'),
};

/** Provisions a RabbitMQ, or with `connectionString` registers an existing server. */
export const createAddon = defineRpc({
  routingKey: 'config.addon.create.v1',
  confidential: true,
  request: z.object({
    actor: actorSchema,
    label: addonLabelSchema,
    type: anyCase(addonTypes).optional().describe('That of the connection string, or else `rabbitmq`.'),
    version: versionSchema.optional().describe('4.0 unless it is given.'),
    ...changeableFields,
  }),
  reply: addonSchema,
});

/** Changes the fields that are given. */
export const updateAddon = defineRpc({
  routingKey: 'config.addon.update.v1',
  confidential: true,
  request: addonRequestSchema.extend({ label: addonLabelSchema.optional(), ...changeableFields }),
  reply: addonSchema,
});

export const getAddon = defineRpc({
  routingKey: 'config.addon.get.v1',
  request: addonRequestSchema,
  reply: addonSchema,
});

/** Oldest first. */
export const listAddons = defineRpc({
  routingKey: 'config.addon.list.v1',
  request: pageQuerySchema.extend({ actor: actorSchema }),
  reply: pageOf(addonSchema),
});

/** Starts or stops a provisioned add-on. Its volume stays. */
export const switchAddon = defineRpc({
  routingKey: 'config.addon.switch.v1',
  request: addonRequestSchema.extend({ isOn: z.boolean() }),
  reply: addonSchema,
});

/** With its volume and its backups. Refuses with `Conflict` while an app uses it. */
export const deleteAddon = defineRpc({
  routingKey: 'config.addon.delete.v1',
  request: addonRequestSchema,
  reply: nothingSchema,
});

/** Audited. Only a password that Warren generated is shown, and any other reads `***`. */
export const showAddonConnection = defineRpc({
  routingKey: 'config.addon.show-connection.v1',
  confidential: true,
  request: addonRequestSchema,
  reply: addonConnectionSchema.extend({ managementUrl: z.string().nullable() }),
});

export const readAddonLogs = defineRpc({
  routingKey: 'config.addon.logs.v1',
  confidential: true,
  request: addonRequestSchema.extend({
    lines: z.coerce.number<number | string>().int().min(1).max(5000).default(200),
    previous: z
      .preprocess((given) => (given === 'true' || given === 'false' ? given === 'true' : given), z.boolean())
      .default(false)
      .describe('Of the run before its last restart.'),
  }),
  reply: z.object({ lines: z.array(z.string()) }),
});
