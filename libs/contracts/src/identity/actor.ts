import { z } from 'zod';
import { defineRpc } from '../basics/messages.ts';
import { Refusal } from '../basics/refusal.ts';
import { idSchema, instantSchema } from '../basics/values.ts';

export const roles = ['owner', 'admin', 'user', 'viewer'] as const;
export type Role = (typeof roles)[number];

const viewerScopes = [
  'workflows:read',
  'runs:read',
  'secrets:read',
  'variables:read',
  'keys:read',
  'keys:write',
  'triggers:call',
  'ai-gateway:read',
  'apps:read',
  'addons:read',
  'workers:read',
] as const;
const userScopes = [
  ...viewerScopes,
  'workflows:write',
  'runs:write',
  'secrets:write',
  'variables:write',
  'ai-gateway:inference',
  'ai-gateway:write',
  'apps:write',
  'addons:write',
  'workers:write',
] as const;
const adminScopes = [...userScopes, 'users:read', 'users:write', 'audit:read', 'ai-gateway:admin'] as const;
export const scopes = [...adminScopes, 'organisations:read', 'organisations:write'] as const;
export type Scope = (typeof scopes)[number];

/** The most that a role may do. A key's own scopes can only narrow it. */
export const scopesOfRole: Record<Role, readonly Scope[]> = {
  viewer: viewerScopes,
  user: userScopes,
  admin: adminScopes,
  owner: scopes,
};

/** Who a request acts for. Every service confines it to `organisationId`. */
export const actorSchema = z.object({
  organisationId: idSchema,
  userId: idSchema,
  keyId: idSchema,
  email: z.string(),
  role: z.enum(roles),
  // Not an enum: during an upgrade, a newer service may name a scope that this one does not know.
  scopes: z.array(z.string()),
});
export type Actor = z.infer<typeof actorSchema>;

export function requireScope(actor: Actor, scope: Scope): void {
  if (!actor.scopes.includes(scope)) throw new Refusal('Forbidden', `This key lacks the scope ${scope}.`);
}

/** Keys are long and random, so a fast hash is enough. Only the hash is stored or sent. */
export function hashApiKey(key: string): string {
  // Not imported, because the console loads these schemas in a browser.
  return process.getBuiltinModule('node:crypto').hash('sha256', key, 'hex');
}

/** Refuses an unknown, revoked or expired key with `Unauthenticated`. */
export const authenticateKey = defineRpc({
  routingKey: 'config.key.authenticate.v1',
  request: z.object({ keyHash: z.hash('sha256') }),
  reply: z.object({ actor: actorSchema, expiresAt: instantSchema.nullable() }),
});
