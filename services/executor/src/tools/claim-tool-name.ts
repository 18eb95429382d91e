import { Refusal } from '@warren/contracts';
import { type EntityManager, Not } from 'typeorm';
import { workflowRows } from '../workflows/workflow-stream.ts';

/** Refuses a name that another workflow has. The lock lasts until the deployment's transaction ends. */
export async function claimToolName(
  manager: EntityManager,
  organisationId: string,
  toolName: string,
  workflowId: string,
): Promise<void> {
  await manager.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [`tool:${organisationId}:${toolName}`]);
  const others = { organisationId, toolName, id: Not(workflowId), state: Not('deleted' as const) };
  const holder = await manager.findOneBy(workflowRows, others);
  if (!holder) return;
  throw new Refusal(
    'Conflict',
    `The workflow "${holder.name}" is the tool ${toolName} already. Set another \`tool.name\`.`,
  );
}
