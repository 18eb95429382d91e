import {
  type DeployedSchedule,
  deployedScheduleSchema,
  type Deployment,
  idSchema,
  parseJson,
  scheduleIdOf,
  stringifyJson,
} from '@warren/contracts';
import { defineStream, defineTable, putRow, removeRow } from '@warren/event-store';
import { z } from 'zod';

const changedSchema = z.object({
  type: z.literal('SchedulesChanged'),
  organisationId: idSchema,
  revision: z.int(),
  workflowVersion: z.int(),
  isWorkflowEnabled: z.boolean(),
  promptsForTask: z.boolean(),
  schedules: z.array(deployedScheduleSchema),
});
export type SchedulesChanged = z.infer<typeof changedSchema>;

interface State {
  current?: SchedulesChanged;
  everNamed: string[];
}

/** A schedule, with what it needs to know of its workflow. */
export interface Schedule extends DeployedSchedule, Omit<SchedulesChanged, 'type' | 'revision' | 'schedules'> {
  id: string;
  workflowId: string;
}

export interface ScheduleRow extends Pick<Schedule, 'id' | 'organisationId' | 'workflowId' | 'name'> {
  /** The `Schedule` as JSON text. */
  document: string;
}

export const scheduleRows = defineTable<ScheduleRow>('schedules', {
  id: { type: 'uuid', primary: true },
  organisationId: { type: 'uuid' },
  workflowId: { type: 'uuid' },
  name: { type: 'text' },
  document: { type: 'text' },
});

export const revisionRows = defineTable<{ workflowId: string; revision: number }>('workflow_revisions', {
  workflowId: { type: 'uuid', primary: true },
  revision: { type: 'int' },
});

const documentSchema = deployedScheduleSchema.extend({
  ...changedSchema.omit({ type: true, revision: true, schedules: true }).shape,
  id: idSchema,
  workflowId: idSchema,
});

export const scheduleOf = ({ document }: ScheduleRow): Schedule => documentSchema.parse(parseJson(document));
export const isOn = ({ enabled, isWorkflowEnabled }: Schedule): boolean => enabled && isWorkflowEnabled;

export function schedulesOf(workflowId: string, change: SchedulesChanged | undefined): Schedule[] {
  if (!change) return [];
  const { type: _type, revision: _revision, schedules, ...workflow } = change;
  return schedules.map((each) => ({ ...each, ...workflow, id: scheduleIdOf(workflowId, each.name), workflowId }));
}

/** Deployments arrive in any order and more than once, and the highest revision wins. */
export function decideChange({ current }: State, deployment: Deployment): SchedulesChanged | undefined {
  const { organisationId, revision, version, state, schedules = [], promptForTaskDescription = false } = deployment;
  if (revision <= (current?.revision ?? 0)) return undefined;
  return {
    type: 'SchedulesChanged',
    organisationId,
    revision,
    workflowVersion: version,
    isWorkflowEnabled: state === 'enabled',
    promptsForTask: promptForTaskDescription,
    schedules: state === 'deleted' ? [] : schedules,
  };
}

/** One workflow's schedules. The stream's id is the workflow's. */
export const scheduleStream = defineStream<State, SchedulesChanged>({
  name: 'schedules',
  event: changedSchema,
  initial: () => ({ everNamed: [] }),
  evolve: ({ everNamed }, current) => ({
    current,
    everNamed: [...new Set([...everNamed, ...current.schedules.map(({ name }) => name)])],
  }),
  readModels: [scheduleRows, revisionRows],
  project({ id: workflowId, state: { current, everNamed } }) {
    const schedules = schedulesOf(workflowId, current);
    const gone = everNamed.filter((name) => !schedules.some((schedule) => schedule.name === name));
    return [
      putRow(revisionRows, { workflowId, revision: current?.revision ?? 0 }),
      ...schedules.map((schedule) => putRow(scheduleRows, { ...schedule, document: stringifyJson(schedule) })),
      ...gone.map((name) => removeRow(scheduleRows, { id: scheduleIdOf(workflowId, name) })),
    ];
  },
});
