import {
  type Deployment,
  idSchema,
  instantSchema,
  parseJson,
  stringifyJson,
  type Trigger,
  triggerPath,
  triggerSchema,
  type Workflow,
  workflowChanged,
} from '@warren/contracts';
import { defineStream, defineTable, outgoing, putRow, type Stream } from '@warren/event-store';
import { z } from 'zod';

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
  }),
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
  updatedAt: string;
}

export interface WorkflowRow extends Pick<Deployment, 'organisationId' | 'revision' | 'version' | 'state'> {
  id: string;
  name: string;
  /** As JSON text. */
  trigger: string;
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
  maxConcurrent: { type: 'int', nullable: true },
  createdAt: { type: 'timestamptz' },
  updatedAt: { type: 'timestamptz' },
});

const stateAfter = { WorkflowEnabled: 'enabled', WorkflowDisabled: 'disabled', WorkflowDeleted: 'deleted' } as const;

export function rowOf({ id, version: revision, state: workflow }: Stream<WorkflowState>): WorkflowRow {
  const [first, latest] = [workflow.deployments[0], workflow.deployments.at(-1)];
  if (!first || !latest) throw new Error(`Workflow ${id} was never deployed.`);
  const { organisationId, name, version, trigger, maxConcurrent } = latest;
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
    maxConcurrent,
    ...times,
  };
}

const triggerOf = (row: WorkflowRow): Trigger => triggerSchema.parse(parseJson(row.trigger));

export function deploymentOf(row: WorkflowRow): Deployment {
  const { id: workflowId, organisationId, revision, version, state } = row;
  return { organisationId, workflowId, revision, version, state, trigger: triggerOf(row) };
}

export function workflowOf(row: WorkflowRow): Workflow {
  const trigger = triggerOf(row);
  return {
    id: row.id,
    name: row.name,
    version: row.version,
    enabled: row.state === 'enabled',
    triggerType: trigger.type,
    path: triggerPath(row.id, trigger),
    createdAt: row.createdAt.toISOString(),
    updatedAt: row.updatedAt.toISOString(),
  };
}

export const workflowStream = defineStream<WorkflowState, WorkflowEvent>({
  name: 'workflow',
  event: eventSchema,
  initial: () => ({ deployments: [], state: 'enabled', updatedAt: '' }),
  evolve: (workflow, event) =>
    event.type === 'WorkflowDeployed'
      ? { ...workflow, deployments: [...workflow.deployments, event], updatedAt: event.at }
      : { ...workflow, state: stateAfter[event.type], updatedAt: event.at },
  readModels: [workflowRows],
  project: (stream) => [putRow(workflowRows, rowOf(stream))],
  publishes: [workflowChanged],
  announce: (stream) => [outgoing(workflowChanged, deploymentOf(rowOf(stream)))],
});
