import { defineStream, defineTable, putRow, removeRow } from '@warren/event-store';
import { auditLog, auditRow } from '../audit/audit-log.ts';
import type { Work } from '../storage/changes.ts';
import { type Place, placeColumns, type Revision, revisionColumns, streamIdOf } from '../storage/named.ts';
import { decide, evolve, initial, type SecretCommand, secretEventSchema } from './secret.ts';

export const secrets = defineTable<Place & Revision>('secrets', { ...placeColumns, ...revisionColumns });

const deeds = {
  SecretSet: { action: 'secret.set' },
  SecretGenerated: { action: 'secret.generated', details: { shown: true } },
  SecretDeleted: { action: 'secret.deleted' },
};

export const secretStream = defineStream({
  name: 'secret',
  event: secretEventSchema,
  initial,
  evolve,
  readModels: [secrets, auditLog],
  project({ state, events }) {
    if (!events[0]) return [];
    const { organisationId, name } = events[0];
    return [
      state ? putRow(secrets, { organisationId, name, ...state }) : removeRow(secrets, { organisationId, name }),
      ...events.map(({ type, stamp }) => auditRow(organisationId, stamp, { ...deeds[type], subject: name })),
    ];
  },
});

export const commandSecret = (work: Work, command: SecretCommand) =>
  work.execute(secretStream, streamIdOf(command), (secret, stamp) => decide(secret, command, stamp));
