import { defineTable, sqlMigration } from '@warren/event-store';

interface IdentityRow {
  userId: string;
  issuer: string;
  subject: string;
}

/** Which account at a provider a user is. Like a password, it stands outside the streams. */
export const identities = defineTable<IdentityRow>('oidc_identities', {
  userId: { type: 'uuid', primary: true },
  issuer: { type: 'text', primary: true },
  subject: { type: 'text' },
});

export const migration = sqlMigration(
  'OidcIdentities',
  '2026-12-19T23:47Z',
  `
  CREATE TABLE oidc_identities (
    user_id uuid NOT NULL,
    issuer text NOT NULL,
    subject text NOT NULL,
    PRIMARY KEY (user_id, issuer)
  );
  CREATE INDEX ON oidc_identities (issuer, subject);
  `,
);
