import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { EventStore, sqlMigration } from '@warren/event-store';
import type { Caller, JobOrder } from '../nodes/node-type.ts';

export const workerJobsMigration = sqlMigration(
  'WorkerJobs',
  '2026-12-19T23:20Z',
  `
  CREATE TABLE worker_jobs (
    id uuid PRIMARY KEY,
    organisation_id uuid NOT NULL,
    run_id uuid NOT NULL,
    step text NOT NULL,
    addon text,
    attempt_key text NOT NULL,
    token uuid NOT NULL UNIQUE,
    deadline timestamptz NOT NULL,
    status text NOT NULL,
    reply bytea,
    fault text
  );
  CREATE INDEX worker_jobs_open ON worker_jobs (organisation_id, addon) WHERE status IN ('ordered', 'sent');
  `,
);

/** Whose broker, and which: an add-on, or with `null` the organisation's virtual host. */
export interface Place {
  organisationId: string;
  addon: string | null;
}

export type RunOfJob = Pick<Caller['origin'], 'organisationId' | 'workflowId' | 'workflowVersion'>;

export interface JobRow {
  /** Random for each attempt. It is the `correlation_id`, so only who has seen the job can answer it. */
  token: string;
  deadline: Date;
  status: 'ordered' | 'sent' | 'succeeded' | 'failed' | 'expired';
  /** As `ReplyMasks` has concealed it. */
  reply: Buffer | null;
  /** What last went wrong, for the message of a timeout. */
  fault: string | null;
}

const IS_OPEN = "job.status IN ('ordered', 'sent')";

/** The latest attempt of each `worker-job` step. A reply waits here, since only a run's holder appends to its stream. */
@Injectable()
export class JobTable {
  constructor(private readonly store: EventStore) {}

  /** A new attempt replaces the one before, unless that has succeeded, as it may have after its run was stopped. */
  async order({ runId, step, origin }: Caller, { id, addon, attemptKey, timeoutMs }: JobOrder): Promise<JobRow> {
    await this.store.manager.query(
      `INSERT INTO executor.worker_jobs AS job
         (id, organisation_id, run_id, step, addon, attempt_key, token, deadline, status)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, 'ordered')
       ON CONFLICT (id) DO UPDATE
       SET attempt_key = $6, token = $7, deadline = $8, status = 'ordered', reply = NULL, fault = NULL
       WHERE job.attempt_key <> $6 AND job.status <> 'succeeded'`,
      [id, origin.organisationId, runId, step, addon, attemptKey, randomUUID(), new Date(Date.now() + timeoutMs)],
    );
    return this.read(id);
  }

  async read(id: string): Promise<JobRow> {
    const [row] = await this.store.manager.query<JobRow[]>(
      'SELECT token, deadline, status, reply, fault FROM executor.worker_jobs WHERE id = $1',
      [id],
    );
    if (!row) throw new Error(`The job ${id} was not stored.`);
    return row;
  }

  /** A job that has its reply stays as it is. */
  async mark(token: string, status: 'sent' | 'expired'): Promise<void> {
    await this.store.manager.query(
      `UPDATE executor.worker_jobs AS job SET status = $2, fault = CASE WHEN $2 = 'expired' THEN fault END
       WHERE token = $1 AND ${IS_OPEN} AND (status = 'ordered' OR $2 = 'expired')`,
      [token, status],
    );
  }

  async noteFault(organisationId: string, token: string, fault: string): Promise<void> {
    await this.store.manager.query(
      `UPDATE executor.worker_jobs AS job SET fault = $3 WHERE organisation_id = $1 AND token = $2 AND ${IS_OPEN}`,
      [organisationId, token, fault],
    );
  }

  /** Nothing, if no job of the organisation waits for a reply with this token. */
  async runAwaiting(organisationId: string, token: string): Promise<RunOfJob | undefined> {
    const [run] = await this.store.manager.query<RunOfJob[]>(
      `SELECT run.organisation_id AS "organisationId", workflow_id AS "workflowId", workflow_version AS "workflowVersion"
       FROM executor.worker_jobs AS job JOIN executor.runs AS run ON run.id = job.run_id
       WHERE job.organisation_id = $1 AND token = $2 AND ${IS_OPEN}`,
      [organisationId, token],
    );
    return run;
  }

  /** Stores the reply and signals its step in one commit. It is false if no job of the organisation waits for it. */
  async answer(organisationId: string, token: string, isOk: boolean, reply: Buffer): Promise<boolean> {
    const signals = await this.store.manager.query<unknown[]>(
      `WITH answered AS (
         UPDATE executor.worker_jobs AS job SET status = $3, reply = $4
         WHERE organisation_id = $1 AND token = $2 AND ${IS_OPEN} RETURNING run_id, step)
       INSERT INTO executor.signals (run_id, step) SELECT run_id, step FROM answered RETURNING id`,
      [organisationId, token, isOk ? 'succeeded' : 'failed', reply],
    );
    return signals.length > 0;
  }

  /** Where a reply may yet come. */
  placesInUse(): Promise<Place[]> {
    return this.store.manager.query(
      `SELECT DISTINCT organisation_id AS "organisationId", addon FROM executor.worker_jobs AS job WHERE ${IS_OPEN}`,
    );
  }

  /** A run that failed or was cancelled keeps its jobs for a while, so that a retry finds what they came to. */
  async tidy(): Promise<void> {
    await this.store.manager.query(
      `DELETE FROM executor.worker_jobs AS job USING executor.runs AS run
       WHERE run.id = job.run_id AND (run.status = 'succeeded' OR run.finished_at < now() - interval '7 days')`,
    );
    await this.store.manager.query(
      `UPDATE executor.worker_jobs AS job SET status = 'expired' FROM executor.runs AS run
       WHERE run.id = job.run_id AND run.finished_at IS NOT NULL AND ${IS_OPEN} AND deadline < now()`,
    );
  }
}
