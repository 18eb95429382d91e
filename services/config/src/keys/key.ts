import { idSchema, instantSchema, roles } from '@warren/contracts';
import { z } from 'zod';
import { type Stamp, stampedEvent } from '../audit/stamp.ts';

const termsSchema = z.object({
  organisationId: idSchema,
  userId: idSchema,
  name: z.string(),
  hash: z.string(),
  prefix: z.string().nullable(),
  highestRole: z.enum(roles),
  scopes: z.array(z.string()).nullable(),
  expiresAt: instantSchema.nullable(),
});
export type KeyTerms = z.infer<typeof termsSchema>;

export const keyEventSchema = z.discriminatedUnion('type', [
  stampedEvent('KeyIssued', { terms: termsSchema }),
  stampedEvent('KeyRevoked', {}),
]);
export type KeyEvent = z.infer<typeof keyEventSchema>;

export type Key = { terms: KeyTerms; createdAt: string; isRevoked: boolean } | null;

export const initial = (): Key => null;

export function evolve(key: Key, event: KeyEvent): Key {
  if (event.type === 'KeyIssued') return { terms: event.terms, createdAt: event.stamp.at, isRevoked: false };
  return key && { ...key, isRevoked: true };
}

export type KeyCommand = { type: 'IssueKey'; terms: KeyTerms } | { type: 'RevokeKey' };

export function decide(key: Key, command: KeyCommand, stamp: Stamp): [] | [KeyEvent] {
  if (command.type === 'IssueKey') return key ? [] : [{ type: 'KeyIssued', stamp, terms: command.terms }];
  return key && !key.isRevoked ? [{ type: 'KeyRevoked', stamp }] : [];
}
