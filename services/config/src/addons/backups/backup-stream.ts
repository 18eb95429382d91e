import { type Place, placeSchema } from '@warren/blobs';
import { type AddonBackup, addonIdSchema, backupContentsSchema, idSchema, instantSchema } from '@warren/contracts';
import { defineStream, defineTable, putRow, removeRow } from '@warren/event-store';
import { z } from 'zod';
import { auditLog, auditRow } from '../../audit/audit-log.ts';
import { stampedEvent } from '../../audit/stamp.ts';
import { instantColumn } from '../../storage/columns.ts';

const eventSchema = z.discriminatedUnion('type', [
  stampedEvent('BackupStarted', {
    id: idSchema,
    organisationId: idSchema,
    addonId: addonIdSchema,
    name: z.string(),
    scheduledFor: instantSchema.nullable(),
  }),
  stampedEvent('BackupRetried', {}),
  stampedEvent('BackupSucceeded', { place: placeSchema, size: z.int(), contents: backupContentsSchema }),
  stampedEvent('BackupFailed', { error: z.string() }),
  stampedEvent('BackupRestored', {}),
  stampedEvent('BackupRemoved', {}),
]);
export type BackupEvent = z.infer<typeof eventSchema>;

export interface Backup extends Omit<AddonBackup, 'path'> {
  id: string;
  organisationId: string;
  addonId: string;
  attempts: number;
  /** Where the blob store put it. */
  place: Place | null;
}

export const backupRows = defineTable<Backup>('addon_backups', {
  id: { type: 'uuid', primary: true },
  organisationId: { type: 'uuid' },
  addonId: { type: 'text' },
  name: { type: 'text' },
  status: { type: 'text' },
  attempts: { type: 'int' },
  error: { type: 'text', nullable: true },
  scheduledFor: { ...instantColumn, nullable: true },
  startedAt: instantColumn,
  place: { type: 'text', nullable: true },
  size: { type: 'int', nullable: true },
  contents: { type: 'json', nullable: true },
  restoredAt: { ...instantColumn, nullable: true },
});

export const pathOf = ({ addonId, name }: Backup): string => `backups/${addonId}/${name}`;

export function toAddonBackup(backup: Backup): AddonBackup {
  const { id, organisationId, addonId, attempts, place, ...shown } = backup;
  return { ...shown, path: pathOf(backup) };
}

/** A removed backup keeps its stream, so that its slot is not backed up again. */
export type BackupState = { backup: Backup; isRemoved: boolean } | null;

function evolve(state: BackupState, event: BackupEvent): BackupState {
  const { at } = event.stamp;
  if (event.type === 'BackupStarted') {
    const { type, stamp, ...identity } = event;
    const notYet = { error: null, place: null, size: null, contents: null, restoredAt: null };
    return { backup: { ...identity, ...notYet, status: 'running', attempts: 1, startedAt: at }, isRemoved: false };
  }
  if (!state) return state;
  const becomes = (changes: Partial<Backup>) => ({ ...state, backup: { ...state.backup, ...changes } });
  switch (event.type) {
    case 'BackupRetried':
      return becomes({ status: 'running', attempts: state.backup.attempts + 1, startedAt: at });
    case 'BackupSucceeded':
      return becomes({
        status: 'succeeded',
        error: null,
        place: event.place,
        size: event.size,
        contents: event.contents,
      });
    case 'BackupFailed':
      return becomes({ status: 'failed', error: event.error });
    case 'BackupRestored':
      return becomes({ restoredAt: at });
    case 'BackupRemoved':
      return { ...state, isRemoved: true };
  }
}

/** Audited where a person is behind them. */
const ACTIONS: Partial<Record<BackupEvent['type'], string>> = {
  BackupStarted: 'addon.backup-started',
  BackupRestored: 'addon.backup-restored',
  BackupRemoved: 'addon.backup-deleted',
};

export const backupStream = defineStream<BackupState, BackupEvent>({
  name: 'addon-backup',
  event: eventSchema,
  initial: () => null,
  evolve,
  readModels: [backupRows, auditLog],
  project({ id, state, events }) {
    if (!state) return [];
    const { organisationId, addonId: subject, name } = state.backup;
    const entries = events.flatMap(({ type, stamp }) => {
      const action = stamp.by && ACTIONS[type];
      return action ? [auditRow(organisationId, stamp, { action, subject, details: { backup: name } })] : [];
    });
    return [state.isRemoved ? removeRow(backupRows, { id }) : putRow(backupRows, state.backup), ...entries];
  },
});
