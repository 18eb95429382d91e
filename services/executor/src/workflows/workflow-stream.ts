import {
  deployedScheduleSchema,
  type Deployment,
  idSchema,
  instantSchema,
  parseJson,
  scheduleSpecSchema,
  stringifyJson,
  type Trigger,
  triggerPath,
  triggerSchema,
  type Workflow,
  workflowChanged,
} from '@warren/contracts';
import { defineStream, defineTable, outgoing, putRow, type Stream } from '@warren/event-store';
import { z } from 'zod';
import { afterDeployment, type SwitchedSchedule } from './schedule-switches.ts';

const change = { at: instantSchema, by: idSchema };

const eventSchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('WorkflowDeployed'),
    ...change,
    organisationId: idSchema,
    name: z.string(),
    version: z.int(),
    trigger: triggerSchema,
    maxConcurrent: z.int().nullable(),
    schedules: z.array(scheduleSpecSchema).default([]),
    promptsForTask: z.boolean().default(false),
    toolName: z.string().optional(),
  }),
  z.object({ type: z.literal('ScheduleSwitched'), ...change, name: z.string(), enabled: z.boolean() }),
  z.object({ type: z.literal('WorkflowEnabled'), ...change }),
  z.object({ type: z.literal('WorkflowDisabled'), ...change }),
  z.object({ type: z.literal('WorkflowDeleted'), ...change }),
]);
export type WorkflowEvent = z.infer<typeof eventSchema>;
type Deployed = Extract<WorkflowEvent, { type: 'WorkflowDeployed' }>;

export interface WorkflowState {
  /** Oldest first. */
  deployments: Deployed[];
  state: Deployment['state'];
  /** Unset if it has never had one. */
  schedules?: SwitchedSchedule[];
  updatedAt: string;
}

export interface WorkflowRow extends Pick<Deployment, 'organisationId' | 'revision' | 'version' | 'state'> {
  id: string;
  name: string;
  /** These two are JSON text. */
  trigger: string;
  schedules: string | null;
  promptsForTask: boolean;
  toolName: string | null;
  maxConcurrent: number | null;
  createdAt: Date;
  updatedAt: Date;
}

export const workflowRows = defineTable<WorkflowRow>('workflows', {
  id: { type: 'uuid', primary: true },
  organisationId: { type: 'uuid' },
  name: { type: 'text' },
  revision: { type: 'int' },
  version: { type: 'int' },
  state: { type: 'text' },
  trigger: { type: 'text' },
  schedules: { type: 'text', nullable: true },
  promptsForTask: { type: 'boolean' },
  toolName: { type: 'text', nullable: true },
  maxConcurrent: { type: 'int', nullable: true },
  createdAt: { type: 'timestamptz' },
  updatedAt: { type: 'timestamptz' },
});

function evolve(workflow: WorkflowState, event: WorkflowEvent): WorkflowState {
  const { at } = event;
  const { schedules, deployments } = workflow;
  const next = { ...workflow, updatedAt: at };
  switch (event.type) {
    case 'WorkflowDeployed': {
      const isScheduled = schedules !== undefined || event.schedules.length > 0;
      const after = isScheduled ? afterDeployment(schedules ?? [], event.schedules, at) : undefined;
      return { ...next, deployments: [...deployments, event], schedules: after };
    }
    case 'ScheduleSwitched': {
      const { name, enabled } = event;
      return {
        ...next,
        schedules: schedules?.map((each) => (each.name === name ? { ...each, enabled, since: at } : each)),
      };
    }
    case 'WorkflowEnabled':
    case 'WorkflowDisabled': {
      const state = event.type === 'WorkflowEnabled' ? 'enabled' : 'disabled';
      return { ...next, state, schedules: schedules?.map((each) => ({ ...each, since: at })) };
    }
    case 'WorkflowDeleted':
      return { ...next, state: 'deleted' };
  }
}

export function rowOf({ id, version: revision, state: workflow }: Stream<WorkflowState>): WorkflowRow {
  const [first, latest] = [workflow.deployments[0], workflow.deployments.at(-1)];
  if (!first || !latest) throw new Error(`Workflow ${id} was never deployed.`);
  const { organisationId, name, version, trigger, maxConcurrent, promptsForTask, toolName = null } = latest;
  const times = { createdAt: new Date(first.at), updatedAt: new Date(workflow.updatedAt) };
  const { state } = workflow;
  return {
    id,
    organisationId,
    name,
    revision,
    version,
    state,
    trigger: stringifyJson(trigger),
    schedules: workflow.schedules ? stringifyJson(workflow.schedules) : null,
    promptsForTask,
    toolName,
    maxConcurrent,
    ...times,
  };
}

const triggerOf = (row: WorkflowRow): Trigger => triggerSchema.parse(parseJson(row.trigger));

export function deploymentOf(row: WorkflowRow): Deployment {
  const { id: workflowId, organisationId, revision, version, state } = row;
  const schedules = row.schedules === null ? undefined : deployedScheduleSchema.array().parse(parseJson(row.schedules));
  return {
    organisationId,
    workflowId,
    revision,
    version,
    state,
    trigger: triggerOf(row),
    schedules,
    promptForTaskDescription: row.promptsForTask,
  };
}

export function workflowOf(row: WorkflowRow): Workflow {
  const trigger = triggerOf(row);
  return {
    id: row.id,
    name: row.name,
    version: row.version,
    enabled: row.state === 'enabled',
    triggerType: trigger.type,
    promptForTaskDescription: row.promptsForTask,
    path: triggerPath(row.id, trigger),
    createdAt: row.createdAt.toISOString(),
    updatedAt: row.updatedAt.toISOString(),
  };
}

export const workflowStream = defineStream<WorkflowState, WorkflowEvent>({
  name: 'workflow',
  event: eventSchema,
  initial: () => ({ deployments: [], state: 'enabled', updatedAt: '' }),
  evolve,
  readModels: [workflowRows],
  project: (stream) => [putRow(workflowRows, rowOf(stream))],
  publishes: [workflowChanged],
  announce: (stream) => [outgoing(workflowChanged, deploymentOf(rowOf(stream)))],
});
