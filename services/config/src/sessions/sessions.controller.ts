import { Controller } from '@nestjs/common';
import {
  type Actor,
  authenticateSession,
  emailSchema,
  listSessions,
  Refusal,
  requireScope,
  revokeSession,
  signIn,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { MessageContext, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { In } from 'typeorm';
import { organisations, users } from '../organisations/organisation-stream.ts';
import { requireAuthorityOver } from '../organisations/organisation.ts';
import { Changes } from '../storage/changes.ts';
import { findPage, newestFirst } from '../storage/find-page.ts';
import { managedUser, passwordsOf } from './accounts.ts';
import { Attempts, signInAllowances } from './attempts.ts';
import { identifySession } from './identify-session.ts';
import { matching } from './password-hash.ts';
import { endSession, live, newcomer, startSession } from './session-life.ts';
import { passwords, sessionRows } from './tables.ts';

const REFUSED = { outcome: 'refused' } as const;

@Controller()
export class SessionsController {
  constructor(
    private readonly store: EventStore,
    private readonly changes: Changes,
    private readonly attempts: Attempts,
  ) {}

  @Rpc(signIn)
  async signIn({ password, organisationId, browser, ...typed }: RequestOf<typeof signIn>, context: MessageContext) {
    const { manager } = this.store;
    const email = emailSchema.safeParse(typed.email).data ?? '';
    const result = await this.attempts.make(signInAllowances(email, browser.address), async () => {
      const matches = await matching(password, await passwordsOf(manager, email));
      return matches.filter(({ user }) => !organisationId || user.organisationId === organisationId);
    });
    if ('retryAfterSeconds' in result) return { outcome: 'throttled', ...result } as const;
    const [match, ...others] = result.matches;
    if (!match) return REFUSED;
    if (others.length > 0) {
      const where = { id: In(result.matches.map(({ user }) => user.organisationId)) };
      const found = await manager.find(organisations, { where, order: { name: 'ASC' } });
      return { outcome: 'ambiguous', organisations: found.map(({ id, name }) => ({ id, name })) } as const;
    }
    const actor = newcomer(match.user);
    return this.changes.make(actor, context, async (work) => {
      // A change of password ends every session, and so must one that it overtook.
      const stored = await work.transaction.manager.findOneBy(passwords, { userId: match.userId });
      if (!stored?.hash.equals(match.hash)) return REFUSED;
      return { outcome: 'started', ...(await startSession(work, actor, browser)) } as const;
    });
  }

  @Rpc(authenticateSession)
  authenticate({ tokenHash }: RequestOf<typeof authenticateSession>) {
    return identifySession(this.store.manager, { tokenHash });
  }

  @Rpc(listSessions)
  async list({ actor, ...query }: RequestOf<typeof listSessions>) {
    requireScope(actor, 'keys:read');
    const { manager } = this.store;
    const { items, next } = await findPage(
      manager,
      sessionRows,
      { where: visibleTo(actor), order: newestFirst },
      query,
    );
    const holders = await manager.findBy(users, { id: In(items.map(({ userId }) => userId)) });
    const emails = new Map(holders.map(({ id, email }) => [id, email]));
    const described = items.map(({ tokenHash, organisationId, ...session }) => ({
      ...session,
      email: emails.get(session.userId) ?? '',
      isCurrent: session.id === actor.keyId,
    }));
    return { items: described, next };
  }

  @Rpc(revokeSession)
  revoke({ actor, sessionId }: RequestOf<typeof revokeSession>, context: MessageContext) {
    requireScope(actor, 'keys:write');
    return this.changes.make(actor, context, async (work) => {
      const { manager } = work.transaction;
      const session = await manager.findOneBy(sessionRows, { id: sessionId, ...visibleTo(actor) });
      if (!session) throw new Refusal('NotFound', 'There is no such session.');
      const user = await (session.userId === actor.userId
        ? manager.findOneByOrFail(users, { id: actor.userId })
        : managedUser(manager, actor, session.userId));
      // The actor's user may be an owner while the actor's key is not.
      requireAuthorityOver(user.role, actor.role);
      await endSession(work, user, sessionId);
      return {};
    });
  }
}

function visibleTo({ organisationId, userId, scopes }: Actor) {
  const seesAll = scopes.includes('users:read') || scopes.includes('users:write');
  return { organisationId, ...(!seesAll && { userId }), ...live() };
}
