import { Refusal } from '@warren/contracts';
import type { Transaction } from '@warren/event-store';
import { Not } from 'typeorm';
import { workflowRows } from '../workflows/workflow-stream.ts';

/** Refuses a name that another workflow has. */
export async function claimToolName(
  transaction: Transaction,
  organisationId: string,
  toolName: string,
  workflowId: string,
): Promise<void> {
  await transaction.lock(`tool:${organisationId}:${toolName}`);
  const others = { organisationId, toolName, id: Not(workflowId), state: Not('deleted' as const) };
  const holder = await transaction.manager.findOneBy(workflowRows, others);
  if (!holder) return;
  throw new Refusal(
    'Conflict',
    `The workflow "${holder.name}" is the tool ${toolName} already. Set another \`tool.name\`.`,
  );
}
