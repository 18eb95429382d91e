import { idSchema } from '@warren/contracts';
import { defineStream } from '@warren/event-store';
import { z } from 'zod';
import { auditLog, auditRow } from '../audit/audit-log.ts';
import { stampedEvent } from '../audit/stamp.ts';
import type { Work } from '../storage/changes.ts';

const whose = { organisationId: idSchema, userId: idSchema, email: z.string() };

const eventSchema = z.discriminatedUnion('type', [
  stampedEvent('PasswordSet', whose),
  stampedEvent('PasswordRemoved', whose),
  stampedEvent('PasswordLinkCreated', whose),
  stampedEvent('IdentityLinked', whose),
  stampedEvent('IdentityUnlinked', whose),
  stampedEvent('SessionStarted', whose),
  stampedEvent('SessionEnded', whose),
]);
type Deed = z.infer<typeof eventSchema>['type'];

const actions: Record<Deed, string> = {
  PasswordSet: 'password.set',
  PasswordRemoved: 'password.removed',
  PasswordLinkCreated: 'password-link.created',
  IdentityLinked: 'identity.linked',
  IdentityUnlinked: 'identity.unlinked',
  SessionStarted: 'session.started',
  SessionEnded: 'session.ended',
};

/** What happened to one session, or to one user's ways of signing in. It holds no credential, and is there for the audit log. */
export const signInStream = defineStream({
  name: 'sign-in',
  event: eventSchema,
  initial: () => null,
  evolve: () => null,
  readModels: [auditLog],
  project: ({ id, events }) =>
    events.map(({ type, stamp, organisationId, userId, email }) =>
      auditRow(organisationId, stamp, {
        action: actions[type],
        subject: email,
        details: { userId, ...(id !== userId && { sessionId: id }) },
      }),
    ),
});

export interface Account {
  id: string;
  organisationId: string;
  email: string;
}

export async function recordDeed(work: Work, type: Deed, account: Account, sessionId?: string): Promise<void> {
  const { id: userId, organisationId, email } = account;
  await work.execute(signInStream, sessionId ?? userId, (_, stamp) => [{ type, stamp, organisationId, userId, email }]);
}
