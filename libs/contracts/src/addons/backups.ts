import { v5 } from 'uuid';
import { z } from 'zod';
import { defineEvent, defineRpc } from '../basics/messages.ts';
import { idSchema, instantSchema, nothingSchema, pageOf, pageQuerySchema } from '../basics/values.ts';
import { timingSchema } from '../schedules/schedule-settings.ts';
import { addonRequestSchema } from './addons.ts';
import { addonIdSchema } from './connection.ts';

/** How many of each kind of definition a backup holds. */
export const backupContentsSchema = z.record(z.string(), z.int());

export const addonBackupSchema = z.object({
  name: z.string().describe('`backup-YYYYMMDDHHMMSS.json`, in UTC.'),
  path: z.string().describe('Within the blob store.'),
  status: z.enum(['running', 'succeeded', 'failed']),
  error: z.string().nullable(),
  scheduledFor: instantSchema.nullable().describe('`null` for one that someone asked for.'),
  startedAt: instantSchema,
  size: z.int().nullable(),
  contents: backupContentsSchema.nullable(),
  restoredAt: instantSchema.nullable(),
});
export type AddonBackup = z.infer<typeof addonBackupSchema>;

export const backupReferenceSchema = z
  .string()
  .regex(/^(?:latest|backup-\d{14}(?:\.json)?)$/, 'Must be a name like backup-20270131020000.json, or `latest`.');

const backupRequestSchema = addonRequestSchema.extend({ backup: backupReferenceSchema });

/** Answers once the backup is stored. */
export const backUpAddon = defineRpc({
  routingKey: 'config.addon-backup.take.v1',
  request: addonRequestSchema,
  reply: addonBackupSchema,
});

/** Newest first, with those that failed. */
export const listAddonBackups = defineRpc({
  routingKey: 'config.addon-backup.list.v1',
  request: addonRequestSchema.extend(pageQuerySchema.shape),
  reply: pageOf(addonBackupSchema),
});

export const restoreAddonBackup = defineRpc({
  routingKey: 'config.addon-backup.restore.v1',
  request: backupRequestSchema,
  reply: addonBackupSchema,
});

export const deleteAddonBackup = defineRpc({
  routingKey: 'config.addon-backup.delete.v1',
  request: backupRequestSchema,
  reply: nothingSchema,
});

const addonPlace = { organisationId: idSchema, addonId: addonIdSchema };

export const backupPlanSchema = z.object({
  ...addonPlace,
  revision: z.int().describe('A plan replaces only one with a lower number.'),
  timing: timingSchema.nullable().describe('`null` while no backups are to be made.'),
  since: instantSchema.describe('No earlier slot is owed, and an interval counts from here.'),
});
export type BackupPlan = z.infer<typeof backupPlanSchema>;

export const addonBackupsPlanned = defineEvent({
  routingKey: 'addon.backups-planned.v1',
  payload: backupPlanSchema,
  groups: ['scheduler'],
});

export const addonBackupDue = defineEvent({
  routingKey: 'addon.backup-due.v1',
  payload: z.object({ ...addonPlace, slot: instantSchema }),
  groups: ['config'],
});
export type BackupDue = z.infer<typeof addonBackupDue.payload>;

/** From the add-on and the slot, so that a second backup of one slot collides in the database. */
export const backupIdOf = ({ organisationId, addonId, slot }: BackupDue): string =>
  v5(`backup:${addonId}:${slot}`, organisationId);
