import { idSchema, workflowSchema } from '@warren/contracts';
import type { z } from 'zod';
import type { Api } from '../client/api.ts';
import { Failure, isNotFound, Refused } from '../failure.ts';

export const WORKFLOW_HELP = "the workflow's name or id";

export const listedWorkflowSchema = workflowSchema.omit({ path: true });
export type ListedWorkflow = z.infer<typeof listedWorkflowSchema>;

/** A name is free text and may look like an id, so an unknown id is tried as a name too. */
export async function findWorkflow(api: Api, nameOrId: string): Promise<ListedWorkflow> {
  if (idSchema.safeParse(nameOrId).success) {
    try {
      return await api.call('GET', `/workflows/${nameOrId}`, listedWorkflowSchema);
    } catch (error) {
      if (!isNotFound(error)) throw error;
    }
  }
  const name = nameOrId.trim();
  const { items } = await api.list('/workflows', listedWorkflowSchema, { name });
  const workflow = items.find((each) => each.name === name);
  if (!workflow) throw new Failure(`There is no workflow ${JSON.stringify(nameOrId)}. See \`warren workflows list\`.`);
  return workflow;
}

/** An id that cannot be looked up is taken on trust: a key may have the right to runs, and not to workflows. */
export async function findWorkflowId(api: Api, nameOrId: string): Promise<string> {
  try {
    return (await findWorkflow(api, nameOrId)).id;
  } catch (error) {
    const id = idSchema.safeParse(nameOrId).data;
    if (id && error instanceof Refused && error.problem.status === 403) return id;
    throw error;
  }
}
