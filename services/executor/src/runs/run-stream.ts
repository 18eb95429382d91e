import { blobUses, projectBlobUses } from '@warren/blobs';
import {
  childrenAbandoned,
  runCancelled,
  runFailed,
  type RunStatus,
  runSucceeded,
  stepSignalled,
} from '@warren/contracts';
import { type Change, defineStream, defineTable, type Outgoing, outgoing, putRow } from '@warren/event-store';
import { hasAbandonedChildren } from './run-decisions.ts';
import { isStepEvent, type RunEvent, runEventSchema } from './run-events.ts';
import { evolveRun, exists, initialRun, type RunState } from './run-state.ts';

export interface RunRow {
  id: string;
  organisationId: string;
  workflowId: string;
  workflowVersion: number;
  status: RunStatus;
  createdAt: Date;
  finishedAt: Date | null;
  holder: string | null;
  wakeAt: Date | null;
  parentId: string | null;
  laneId: string | null;
  laneLimit: number | null;
}

/** The list of runs, which is also the queue, the timers and the record of who holds what. */
export const runRows = defineTable<RunRow>('runs', {
  id: { type: 'uuid', primary: true },
  organisationId: { type: 'uuid' },
  workflowId: { type: 'uuid' },
  workflowVersion: { type: 'int' },
  status: { type: 'text' },
  createdAt: { type: 'timestamptz' },
  finishedAt: { type: 'timestamptz', nullable: true },
  holder: { type: 'uuid', nullable: true },
  wakeAt: { type: 'timestamptz', nullable: true },
  parentId: { type: 'uuid', nullable: true },
  laneId: { type: 'uuid', nullable: true },
  laneLimit: { type: 'int', nullable: true },
});

const dateOf = (instant: string | null) => (instant === null ? null : new Date(instant));

function announceEnd({ id: runId, version: revision, state, events }: Change<RunState, RunEvent>): Outgoing[] {
  const last = events.at(-1);
  if (!exists(state) || !last) return [];
  const { organisationId, workflowId, workflowVersion } = state.origin;
  const end = { runId, organisationId, workflowId, workflowVersion, revision, at: last.at };
  if (last.type === 'RunSucceeded') return [outgoing(runSucceeded, end)];
  if (last.type === 'RunCancelled') return [outgoing(runCancelled, end)];
  if (last.type !== 'RunFailed') return [];
  const { details: _, ...error } = last.error;
  return [outgoing(runFailed, { ...end, error })];
}

function announce(change: Change<RunState, RunEvent>): Outgoing[] {
  const messages = announceEnd(change);
  if (messages.length === 0) return messages;
  const { parent } = change.state.origin ?? {};
  if (parent?.isWaiting) messages.push(outgoing(stepSignalled, { runId: parent.runId, step: parent.step }));
  if (hasAbandonedChildren(change.state)) messages.push(outgoing(childrenAbandoned, { runId: change.id }));
  return messages;
}

export const runStream = defineStream<RunState, RunEvent>({
  name: 'run',
  event: runEventSchema,
  initial: initialRun,
  evolve: evolveRun,
  readModels: [runRows, blobUses],
  project({ id, state, events }) {
    if (!exists(state)) return [];
    const uses = projectBlobUses(id, state.origin.organisationId, events);
    if (events.every(isStepEvent)) return uses;
    const { organisationId, workflowId, workflowVersion, at, lane, parent } = state.origin;
    const ties = { parentId: parent?.runId ?? null, laneId: lane?.id ?? null, laneLimit: lane?.limit ?? null };
    const { status, holder, finishedAt, wakeAt } = state;
    const times = { createdAt: new Date(at), finishedAt: dateOf(finishedAt), wakeAt: dateOf(wakeAt) };
    return [
      putRow(runRows, { id, organisationId, workflowId, workflowVersion, status, holder, ...times, ...ties }),
      ...uses,
    ];
  },
  publishes: [runSucceeded, runFailed, runCancelled, stepSignalled, childrenAbandoned],
  announce,
});
