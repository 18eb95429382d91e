import { defineTable, sqlMigration } from '@warren/event-store';

/** One message of a session, with its reply. Texts are JSON, so that they keep NUL and lone surrogates. */
export interface Turn {
  runId: string;
  /** Derived from the workflow, the caller and the caller's own name for the session. */
  session: string;
  /** From 0. */
  position: number;
  organisationId: string;
  /** At most one turn of a session is `running`. Those before it are `over`, and those after it `held`. */
  state: 'held' | 'running' | 'over';
  /** The `HeldMessage`, until its run starts. */
  held: string | null;
  /** These two are history entries. */
  message: string;
  reply: string | null;
  /** While it is `running`: since when, and when to ask for its reply next. */
  startedAt: Date | null;
  askAt: Date | null;
}

export const turns = defineTable<Turn>('chat_turns', {
  runId: { type: 'uuid', primary: true },
  session: { type: 'uuid' },
  position: { type: 'integer' },
  organisationId: { type: 'uuid' },
  state: { type: 'text' },
  held: { type: 'text', nullable: true, select: false },
  message: { type: 'text', select: false },
  reply: { type: 'text', nullable: true, select: false },
  startedAt: { type: 'timestamptz', nullable: true },
  askAt: { type: 'timestamptz', nullable: true },
});

export const chatMigration = sqlMigration(
  'Chat',
  '2026-12-07T00:00Z',
  `
  CREATE TABLE chat_turns (
    run_id uuid PRIMARY KEY,
    session uuid NOT NULL,
    position integer NOT NULL,
    organisation_id uuid NOT NULL,
    state text NOT NULL,
    held text,
    message text NOT NULL,
    reply text,
    started_at timestamptz,
    ask_at timestamptz,
    UNIQUE (session, position)
  );
  CREATE INDEX chat_turns_to_ask_about ON chat_turns (ask_at) WHERE state = 'running';
  `,
);
