import {
  addonEnvironments,
  addonIdSchema,
  addonTierNames,
  addonTypes,
  idSchema,
  instantSchema,
  rabbitmqVersions,
  timingSchema,
} from '@warren/contracts';
import { z } from 'zod';
import { stampedEvent } from '../audit/stamp.ts';

const address = { host: z.string(), port: z.int(), managementUrl: z.string().nullable() };

const provisionedSchema = z.object({
  origin: z.literal('provisioned'),
  ...address,
  version: z.enum(rabbitmqVersions),
  tier: z.enum(addonTierNames),
  /** These two are as at its creation, because a StatefulSet's claim cannot change. */
  diskGb: z.number(),
  storageClass: z.string().nullable(),
});
export type ProvisionedServer = z.infer<typeof provisionedSchema>;

const registeredSchema = z.object({ origin: z.literal('registered'), ...address });
export type RegisteredServer = z.infer<typeof registeredSchema>;

const backupPolicySchema = z.object({ schedule: z.string(), timing: timingSchema, retentionDays: z.int() });
export type BackupPolicy = z.infer<typeof backupPolicySchema>;

const termsSchema = z.object({
  label: z.string(),
  description: z.string(),
  environment: z.enum(addonEnvironments),
  server: z.discriminatedUnion('origin', [provisionedSchema, registeredSchema]),
  backups: backupPolicySchema.nullable(),
  /** When its connection string was stored. That itself is in the vault, and in no event. */
  connectionSetAt: instantSchema,
});
export type Terms = z.infer<typeof termsSchema>;

export const addonEventSchema = z.discriminatedUnion('type', [
  stampedEvent('AddonCreated', {
    organisationId: idSchema,
    id: addonIdSchema,
    addonType: z.enum(addonTypes),
    terms: termsSchema,
  }),
  stampedEvent('AddonChanged', { changes: termsSchema.partial() }),
  stampedEvent('AddonStarted', {}),
  stampedEvent('AddonStopped', {}),
  stampedEvent('AddonConnectionShown', {}),
  stampedEvent('AddonDeleted', {}),
]);
export type AddonEvent = z.infer<typeof addonEventSchema>;

export interface AddonState extends Terms {
  organisationId: string;
  id: string;
  type: (typeof addonTypes)[number];
  phase: 'on' | 'off' | 'deleted';
  /** When the slots of its backups last changed. */
  plannedAt: string;
  createdAt: string;
  updatedAt: string;
}

export type Provisioned = AddonState & { server: ProvisionedServer };

export const isProvisioned = (addon: AddonState): addon is Provisioned => addon.server.origin === 'provisioned';

const PHASE_AFTER = { AddonStarted: 'on', AddonStopped: 'off', AddonDeleted: 'deleted' } as const;

const timingOf = ({ backups }: Terms) => JSON.stringify(backups?.timing);

export function evolve(addon: AddonState | null, event: AddonEvent): AddonState | null {
  const { at } = event.stamp;
  if (event.type === 'AddonCreated') {
    const { organisationId, id, addonType: type, terms } = event;
    return { organisationId, id, type, ...terms, phase: 'on', plannedAt: at, createdAt: at, updatedAt: at };
  }
  if (!addon || event.type === 'AddonConnectionShown') return addon;
  if (event.type !== 'AddonChanged') return { ...addon, phase: PHASE_AFTER[event.type], plannedAt: at, updatedAt: at };
  const changed = { ...addon, ...event.changes, updatedAt: at };
  return timingOf(changed) === timingOf(addon) ? changed : { ...changed, plannedAt: at };
}
