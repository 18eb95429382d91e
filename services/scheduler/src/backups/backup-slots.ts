import { addonBackupDue, type BackupPlan } from '@warren/contracts';
import { defineStream, defineTable, outgoing } from '@warren/event-store';
import { z } from 'zod';

export interface PlanRow {
  addonId: string;
  plan: BackupPlan;
  /** The first slot that is not settled. */
  nextAt: Date | null;
}

/** A copy of config's plans, and how far each has got. It is no read model: a slot that is owed has no event. */
export const backupPlans = defineTable<PlanRow>('backup_plans', {
  addonId: { type: 'text', primary: true },
  plan: { type: 'json' },
  nextAt: { type: 'timestamptz', nullable: true },
});

const eventSchema = addonBackupDue.payload.extend({ type: z.literal('BackupFellDue') });

/** One slot of one add-on. The stream's id derives from the two, and its state is whether it has been announced. */
export const backupSlotStream = defineStream<boolean, z.infer<typeof eventSchema>>({
  name: 'backup-slot',
  event: eventSchema,
  initial: () => false,
  evolve: () => true,
  readModels: [],
  project: () => [],
  publishes: [addonBackupDue],
  announce: ({ events }) => events.map(({ type, ...due }) => outgoing(addonBackupDue, due)),
});
