import type { User } from '@warren/contracts';
import { defineStream, defineTable, putRow, removeRow } from '@warren/event-store';
import { auditLog, auditRow } from '../audit/audit-log.ts';
import type { Work } from '../storage/changes.ts';
import { instantColumn } from '../storage/columns.ts';
import {
  decide,
  evolve,
  initial,
  type OrganisationCommand,
  type OrganisationEvent,
  organisationEventSchema,
} from './organisation.ts';

interface OrganisationRow {
  id: string;
  name: string;
  isFirst: boolean;
  createdAt: string;
}

export const organisations = defineTable<OrganisationRow>('organisations', {
  id: { type: 'uuid', primary: true },
  name: { type: 'text' },
  isFirst: { type: 'boolean' },
  createdAt: instantColumn,
});

export const users = defineTable<User & { organisationId: string }>('users', {
  id: { type: 'uuid', primary: true },
  organisationId: { type: 'uuid' },
  email: { type: 'text' },
  name: { type: 'text', nullable: true },
  role: { type: 'text' },
  createdAt: instantColumn,
});

function audit(organisationId: string, event: OrganisationEvent) {
  const { stamp } = event;
  switch (event.type) {
    case 'OrganisationCreated': {
      // It belongs in the log of the operators, who did it.
      const deed = { action: 'organisation.created', subject: event.name, details: { organisationId } };
      return auditRow(stamp.by?.organisationId ?? organisationId, stamp, deed);
    }
    case 'UserAdded':
    case 'UserChanged': {
      const { userId, email, name, role } = event;
      const action = event.type === 'UserAdded' ? 'user.added' : 'user.changed';
      return auditRow(organisationId, stamp, { action, subject: email, details: { userId, name, role } });
    }
    case 'UserRemoved': {
      const { userId, email } = event;
      return auditRow(organisationId, stamp, { action: 'user.removed', subject: email, details: { userId } });
    }
  }
}

export const organisationStream = defineStream({
  name: 'organisation',
  event: organisationEventSchema,
  initial,
  evolve,
  readModels: [organisations, users, auditLog],
  project({ id, state, events }) {
    const touched = new Set(events.flatMap((event) => ('userId' in event ? [event.userId] : [])));
    return [
      ...(state.founding ? [putRow(organisations, { id, ...state.founding })] : []),
      ...[...touched].map((userId) => {
        const user = state.users.get(userId);
        return user ? putRow(users, { ...user, organisationId: id }) : removeRow(users, { id: userId });
      }),
      ...events.map((event) => audit(id, event)),
    ];
  },
});

export const commandOrganisation = (work: Work, organisationId: string, command: OrganisationCommand) =>
  work.execute(organisationStream, organisationId, (state, stamp) => decide(state, command, stamp));
