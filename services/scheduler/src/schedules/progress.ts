import { defineTable, type Transaction } from '@warren/event-store';
import { Any, type EntityManager } from 'typeorm';
import { type Schedule, scheduleOf, type ScheduleRow } from './schedule-stream.ts';

/** How far a schedule has got. It is written with the firings, and is no read model: a slot that is owed has no event. */
export interface Progress {
  scheduleId: string;
  workflowId: string;
  /** The first slot that has been neither fired nor missed. There is none while the schedule is off, or after its end. */
  nextAt: Date | null;
  fireCount: number;
  lastFiredAt: Date | null;
  lastError: string | null;
  lastErrorAt: Date | null;
  /** Lets a CronJob wake this schedule, and nothing else. */
  tickToken: string;
}

export const progressRows = defineTable<Progress>('progress', {
  scheduleId: { type: 'uuid', primary: true },
  workflowId: { type: 'uuid' },
  nextAt: { type: 'timestamptz', nullable: true },
  fireCount: { type: 'int' },
  lastFiredAt: { type: 'timestamptz', nullable: true },
  lastError: { type: 'text', nullable: true },
  lastErrorAt: { type: 'timestamptz', nullable: true },
  tickToken: { type: 'text' },
});

export interface Tracked {
  schedule: Schedule;
  progress: Progress;
}

export async function withProgress(manager: EntityManager, rows: ScheduleRow[]): Promise<Tracked[]> {
  const found = await manager.findBy(progressRows, { scheduleId: Any(rows.map(({ id }) => id)) });
  const byId = new Map(found.map((progress) => [progress.scheduleId, progress]));
  return rows.flatMap((row) => {
    const progress = byId.get(row.id);
    return progress ? [{ schedule: scheduleOf(row), progress }] : [];
  });
}

/** Edits and firings of one workflow's schedules take turns, on all replicas. */
export const lockWorkflow = (transaction: Transaction, workflowId: string) =>
  transaction.lock(`workflow.${workflowId}`);
