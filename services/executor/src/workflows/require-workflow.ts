import { type Actor, Refusal } from '@warren/contracts';
import type { EventStore } from '@warren/event-store';
import { type WorkflowRow, workflowRows } from './workflow-stream.ts';

export const noSuchWorkflow = (id: string) => new Refusal('NotFound', `There is no workflow ${id}.`);

/** Another organisation's workflow is as absent as one that never was. */
export async function requireWorkflow(store: EventStore, { organisationId }: Actor, id: string): Promise<WorkflowRow> {
  const row = await store.manager.findOneBy(workflowRows, { id, organisationId });
  if (!row || row.state === 'deleted') throw noSuchWorkflow(id);
  return row;
}
