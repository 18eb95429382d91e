import { sqlMigration } from '@warren/event-store';
import type { EntityManager } from 'typeorm';

/** Longer than an attempt can take. After it, another replica takes the mail of one that died. */
const LEASE_SECONDS = 60;

/** A mail that is still to be sent. Its content is the submission, which is stored under the same run id. */
export interface Notification {
  runId: string;
  workflowId: string;
  /** With the one under way. */
  attempts: number;
}

export const notificationsMigration = sqlMigration(
  'FormNotifications',
  '2026-12-06T12:00Z',
  `
  CREATE TABLE form_notifications (
    run_id uuid PRIMARY KEY,
    workflow_id uuid NOT NULL,
    attempts integer NOT NULL DEFAULT 0,
    due_at timestamptz NOT NULL DEFAULT now()
  );
  CREATE INDEX form_notifications_by_due_time ON form_notifications (due_at);
  `,
);

export async function enqueueNotification(manager: EntityManager, mail: Omit<Notification, 'attempts'>): Promise<void> {
  const insert = 'INSERT INTO ingress.form_notifications (run_id, workflow_id) VALUES ($1, $2)';
  await manager.query(insert, [mail.runId, mail.workflowId]);
}

export async function workflowsWithDueMail(manager: EntityManager): Promise<string[]> {
  const rows = await manager.query<{ id: string }[]>(
    'SELECT workflow_id AS id FROM ingress.form_notifications WHERE due_at <= now() GROUP BY 1 ORDER BY min(due_at)',
  );
  return rows.map(({ id }) => id);
}

/** Takes the workflow's mail that has been due the longest, which no other replica then gets. */
export async function claimNotification(manager: EntityManager, workflowId: string): Promise<Notification | undefined> {
  const [[claimed]] = await manager.query<[Notification[], number]>(
    `UPDATE ingress.form_notifications SET attempts = attempts + 1, due_at = now() + make_interval(secs => $2)
     WHERE run_id = (
       SELECT run_id FROM ingress.form_notifications WHERE workflow_id = $1 AND due_at <= now()
       ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
     RETURNING run_id AS "runId", workflow_id AS "workflowId", attempts`,
    [workflowId, LEASE_SECONDS],
  );
  return claimed;
}

export async function postponeNotification(manager: EntityManager, runId: string, seconds: number): Promise<void> {
  const update = 'UPDATE ingress.form_notifications SET due_at = now() + make_interval(secs => $2) WHERE run_id = $1';
  await manager.query(update, [runId, seconds]);
}

export async function forgetNotification(manager: EntityManager, runId: string): Promise<void> {
  await manager.query('DELETE FROM ingress.form_notifications WHERE run_id = $1', [runId]);
}
