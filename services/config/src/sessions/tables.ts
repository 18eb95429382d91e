import type { Browser, Role } from '@warren/contracts';
import { defineTable } from '@warren/event-store';
import { instantColumn } from '../storage/columns.ts';
import type { PasswordHash } from './password-hash.ts';

// None of these is a read model. They stand outside the streams, so that deleting a credential deletes it.

export const passwords = defineTable<PasswordHash & { userId: string }>('passwords', {
  userId: { type: 'uuid', primary: true },
  recipe: { type: 'text' },
  hash: { type: 'bytea' },
});

interface PasswordLinkRow {
  userId: string;
  tokenHash: string;
  highestRole: Role;
  expiresAt: string;
}

export const passwordLinks = defineTable<PasswordLinkRow>('password_links', {
  userId: { type: 'uuid', primary: true },
  tokenHash: { type: 'text' },
  highestRole: { type: 'text' },
  expiresAt: instantColumn,
});

export interface SessionRow extends Browser {
  id: string;
  organisationId: string;
  userId: string;
  tokenHash: string;
  createdAt: string;
  lastUsedAt: string;
  expiresAt: string;
}

export const sessionRows = defineTable<SessionRow>('sessions', {
  id: { type: 'uuid', primary: true },
  organisationId: { type: 'uuid' },
  userId: { type: 'uuid' },
  tokenHash: { type: 'text' },
  address: { type: 'text' },
  userAgent: { type: 'text' },
  createdAt: instantColumn,
  lastUsedAt: instantColumn,
  expiresAt: instantColumn,
});

interface AppGrantRow {
  hash: string;
  sessionId: string;
  appId: string;
  expiresAt: string;
}

export const appGrants = defineTable<AppGrantRow>('app_grants', {
  hash: { type: 'text', primary: true },
  sessionId: { type: 'uuid' },
  appId: { type: 'text' },
  expiresAt: instantColumn,
});
