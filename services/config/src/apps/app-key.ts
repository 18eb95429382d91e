import type { Actor } from '@warren/contracts';
import type { EntityManager } from 'typeorm';
import { powersOf } from '../keys/grant.ts';
import { apiKeys, issueKey } from '../keys/key-stream.ts';
import { generateKey } from '../keys/key-text.ts';
import { users } from '../organisations/organisation-stream.ts';
import type { Work } from '../storage/changes.ts';

const SCOPE = 'ai-gateway:inference';

/** For an environment that is only shown or measured. It is as long as a real key. */
export const STAND_IN_KEY = '*'.repeat(generateKey().key.length);

/** An ordinary key of the actor's user, so usage, limits and revoking treat it like any other. */
export async function issueAppKey(work: Work, { organisationId, userId }: Actor, appName: string) {
  const { key, ...stored } = generateKey();
  const grant = { highestRole: 'user' as const, scopes: [SCOPE], expiresAt: null };
  const { id } = await issueKey(work, { organisationId, userId, name: `App ${appName}`, ...stored, ...grant });
  return { keyId: id, key };
}

/** It does not once it is revoked, or its user is removed or made a viewer. */
export async function keyWorks(manager: EntityManager, keyId: string): Promise<boolean> {
  const key = await manager.findOneBy(apiKeys, { id: keyId });
  const user = key && (await manager.findOneBy(users, { id: key.userId }));
  return (
    user !== null &&
    key !== null &&
    powersOf(key, { role: user.role, inFirstOrganisation: false }).scopes.includes(SCOPE)
  );
}
