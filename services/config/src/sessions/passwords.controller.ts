import { Controller } from '@nestjs/common';
import {
  createPasswordLink,
  describePasswordLink,
  invalidInput,
  Refusal,
  removePassword,
  roles,
  setPassword,
  usePasswordLink,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { MessageContext, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { type EntityManager, MoreThan } from 'typeorm';
import { identify } from '../keys/identify.ts';
import { organisations, users } from '../organisations/organisation-stream.ts';
import { Changes, type Work } from '../storage/changes.ts';
import { managedUser, passwordsOf, requireWholeRole } from './accounts.ts';
import { Attempts, changeAllowances } from './attempts.ts';
import { type Account, recordDeed } from './deeds.ts';
import { hashPassword, matching, type PasswordHash } from './password-hash.ts';
import { issuePasswordLink } from './password-link.ts';
import { endSessions, fromNow, newcomer, startSession, withdrawSignIn } from './session-life.ts';
import { passwordLinks, passwords } from './tables.ts';

/** Hashing is slow, so it comes before the organisation's lock, and what it relied on is read again under the lock. */
@Controller()
export class PasswordsController {
  constructor(
    private readonly store: EventStore,
    private readonly changes: Changes,
    private readonly attempts: Attempts,
  ) {}

  @Rpc(setPassword)
  async set({ actor, password, currentPassword }: RequestOf<typeof setPassword>, context: MessageContext) {
    const { manager } = this.store;
    const { user } = await identify(manager, { id: actor.keyId });
    await requireWholeRole(manager, actor, user.role);
    const siblings = await passwordsOf(manager, user.email);
    const current = siblings.find(({ userId }) => userId === user.id);
    if (current) await this.requireCurrent(current, currentPassword);
    const hashed = await hashPassword(password, siblings);
    return this.changes.make(actor, context, async (work) => {
      await identify(work.transaction.manager, { id: actor.keyId });
      const stored = await work.transaction.manager.findOneBy(passwords, { userId: user.id });
      if (stored && !current?.hash.equals(stored.hash)) throw new Refusal('Conflict', 'The password has just changed.');
      await storePassword(work, user, hashed, actor.keyId);
      return {};
    });
  }

  @Rpc(removePassword)
  remove({ actor, userId }: RequestOf<typeof removePassword>, context: MessageContext) {
    return this.changes.make(actor, context, async (work) => {
      await withdrawSignIn(work, await managedUser(work.transaction.manager, actor, userId));
      return {};
    });
  }

  @Rpc(createPasswordLink)
  createLink({ actor, userId }: RequestOf<typeof createPasswordLink>, context: MessageContext) {
    return this.changes.make(actor, context, async (work) => {
      const { manager } = work.transaction;
      const user = await managedUser(manager, actor, userId);
      await requireWholeRole(manager, actor, user.role);
      return issuePasswordLink(work, user);
    });
  }

  @Rpc(describePasswordLink)
  async describeLink({ tokenHash }: RequestOf<typeof describePasswordLink>) {
    const { email, organisationId } = await userOfLink(this.store.manager, tokenHash);
    const { name } = await this.store.manager.findOneByOrFail(organisations, { id: organisationId });
    return { email, organisationName: name };
  }

  @Rpc(usePasswordLink)
  async useLink({ tokenHash, password, browser }: RequestOf<typeof usePasswordLink>, context: MessageContext) {
    const user = await userOfLink(this.store.manager, tokenHash);
    const hashed = await hashPassword(password, await passwordsOf(this.store.manager, user.email));
    const actor = newcomer(user);
    return this.changes.make(actor, context, async (work) => {
      await storePassword(work, await userOfLink(work.transaction.manager, tokenHash), hashed, actor.keyId);
      return startSession(work, actor, browser);
    });
  }

  private async requireCurrent(stored: PasswordHash & { userId: string }, given: string | undefined): Promise<void> {
    const fault = (message: string) => invalidInput([{ field: 'currentPassword', message }]);
    if (given === undefined)
      throw fault('Required, since there is a password. An admin can make a link to replace it.');
    const result = await this.attempts.make(changeAllowances(stored.userId), () => matching(given, [stored]));
    if ('retryAfterSeconds' in result) {
      throw new Refusal('Forbidden', `Too many wrong passwords. Try again in ${result.retryAfterSeconds} seconds.`);
    }
    if (result.matches.length === 0) throw fault('This is not the current password.');
  }
}

async function storePassword(work: Work, user: Account, hashed: PasswordHash, ownSession: string): Promise<void> {
  const { manager } = work.transaction;
  await manager.upsert(passwords, { userId: user.id, ...hashed }, ['userId']);
  await manager.delete(passwordLinks, { userId: user.id });
  await recordDeed(work, 'PasswordSet', user);
  await endSessions(work, user, { except: ownSession });
}

/** A link's maker has seen it, so a promotion of its user voids it. */
async function userOfLink(manager: EntityManager, tokenHash: string) {
  const link = await manager.findOneBy(passwordLinks, { tokenHash, expiresAt: MoreThan(fromNow(0)) });
  const user = link && (await manager.findOneBy(users, { id: link.userId }));
  if (link && user && roles.indexOf(user.role) >= roles.indexOf(link.highestRole)) return user;
  throw new Refusal(
    'NotFound',
    'This link has been used, has been replaced or has expired. Ask an admin for a new one.',
  );
}
