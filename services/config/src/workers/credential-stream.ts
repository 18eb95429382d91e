import { idSchema } from '@warren/contracts';
import { defineStream, defineTable, putRow, removeRow, sqlMigration } from '@warren/event-store';
import { z } from 'zod';
import { auditLog, auditRow } from '../audit/audit-log.ts';
import { stampedEvent } from '../audit/stamp.ts';
import { instantColumn } from '../storage/columns.ts';

const termsSchema = z.object({ organisationId: idSchema, name: z.string(), passwordHash: z.string() });
type Terms = z.infer<typeof termsSchema>;

const eventSchema = z.discriminatedUnion('type', [
  stampedEvent('WorkerCredentialIssued', { terms: termsSchema }),
  stampedEvent('WorkerCredentialRevoked', {}),
]);
type CredentialEvent = z.infer<typeof eventSchema>;

type Credential = { terms: Terms; createdAt: string; isRevoked: boolean } | null;

export type CredentialRow = Terms & { id: string; createdAt: string };

/** Those that have not been revoked. */
export const credentialRows = defineTable<CredentialRow>('worker_credentials', {
  id: { type: 'uuid', primary: true },
  organisationId: { type: 'uuid' },
  name: { type: 'text' },
  passwordHash: { type: 'text' },
  createdAt: instantColumn,
});

export const migration = sqlMigration(
  'WorkerCredentials',
  '2026-12-19T23:15Z',
  `
  CREATE TABLE worker_credentials (
    id uuid PRIMARY KEY,
    organisation_id uuid NOT NULL,
    name text NOT NULL,
    password_hash text NOT NULL,
    created_at timestamptz NOT NULL
  );
  CREATE INDEX ON worker_credentials (organisation_id, id);
  `,
);

const actions = {
  WorkerCredentialIssued: 'worker-credential.created',
  WorkerCredentialRevoked: 'worker-credential.revoked',
};

export const credentialStream = defineStream<Credential, CredentialEvent>({
  name: 'worker-credential',
  event: eventSchema,
  initial: () => null,
  evolve: (credential, event) =>
    event.type === 'WorkerCredentialIssued'
      ? { terms: event.terms, createdAt: event.stamp.at, isRevoked: false }
      : credential && { ...credential, isRevoked: true },
  readModels: [credentialRows, auditLog],
  project({ id, state, events }) {
    if (!state) return [];
    const { terms, createdAt, isRevoked } = state;
    const deed = { subject: terms.name, details: { credentialId: id } };
    return [
      isRevoked ? removeRow(credentialRows, { id }) : putRow(credentialRows, { id, createdAt, ...terms }),
      ...events.map(({ type, stamp }) => auditRow(terms.organisationId, stamp, { ...deed, action: actions[type] })),
    ];
  },
});
