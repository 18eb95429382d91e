import { agentSettingsSchema, llmSettingsSchema, teamSettingsSchema } from '@warren/contracts';
import { sqlMigration } from '@warren/event-store';
import { EntryKind } from './entries/entry-kind.ts';

const reference = { type: 'text', nullable: true } as const;

export const configurations = new EntryKind({
  noun: 'LLM configuration',
  stream: 'llm-config',
  table: 'llm_configs',
  settings: llmSettingsSchema,
  lookups: { model: { type: 'text' }, fallbacks: { type: 'text', array: true } },
});

export const teams = new EntryKind({
  noun: 'team',
  stream: 'team',
  table: 'teams',
  settings: teamSettingsSchema,
  lookups: { llm: reference },
});

export const agents = new EntryKind({
  noun: 'agent',
  stream: 'agent',
  table: 'agents',
  settings: agentSettingsSchema,
  lookups: { team: reference, llm: reference },
});

export const migration = sqlMigration(
  'Catalogue',
  '2026-12-10T00:00Z',
  `
  CREATE TABLE llm_configs (
    organisation_id uuid NOT NULL,
    name text COLLATE "C" NOT NULL,
    model text NOT NULL,
    fallbacks text[] NOT NULL,
    entry_json text NOT NULL,
    PRIMARY KEY (organisation_id, name)
  );

  CREATE TABLE teams (
    organisation_id uuid NOT NULL,
    name text COLLATE "C" NOT NULL,
    llm text,
    entry_json text NOT NULL,
    PRIMARY KEY (organisation_id, name)
  );

  CREATE TABLE agents (
    organisation_id uuid NOT NULL,
    name text COLLATE "C" NOT NULL,
    team text,
    llm text,
    entry_json text NOT NULL,
    PRIMARY KEY (organisation_id, name)
  );
  CREATE INDEX ON agents (organisation_id, team);
  `,
);
