import { Command } from '@commander-js/extra-typings';
import { triggerHealthSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { isNotFound } from '../failure.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { type Columns, table } from '../terminal/text.ts';
import { findWorkflow, type ListedWorkflow, listedWorkflowSchema, WORKFLOW_HELP } from './find-workflow.ts';

const AT_ONCE = 8;

async function healthOf(api: Api, { id, name, triggerType }: ListedWorkflow) {
  return { id, name, triggerType, ...(await api.call('GET', `/workflows/${id}/health`, triggerHealthSchema)) };
}
type Row = Awaited<ReturnType<typeof healthOf>>;

const columns: Columns<Row> = {
  NAME: ({ name }) => name,
  TRIGGER: ({ triggerType }) => triggerType,
  STATUS: ({ status }) => status,
  'LAST SUCCESS': ({ lastSuccessAt }) => lastSuccessAt,
  'LAST ERROR': ({ lastError }) => lastError?.at,
  CAUSE: ({ lastError }) => lastError?.message,
};

export async function healthOfAll(api: Api): Promise<Row[]> {
  const { items } = await api.list('/workflows', listedWorkflowSchema);
  const unlessDeleted = (error: unknown) => {
    if (isNotFound(error)) return [];
    throw error;
  };
  const rows: Row[] = [];
  while (items.length > 0) {
    const some = items.splice(0, AT_ONCE).map((workflow) => healthOf(api, workflow).catch(unlessDeleted));
    rows.push(...(await Promise.all(some)).flat());
  }
  return rows;
}

export const healthCommand = () =>
  new Command('health')
    .description("show each trigger's status, last success and last error")
    .argument('[workflow]', `${WORKFLOW_HELP}; without it, all are shown`)
    .action(async (nameOrId) => {
      const api = new Api();
      if (nameOrId === undefined) printList({ items: await healthOfAll(api), next: null }, 'workflows', columns);
      else {
        const row = await healthOf(api, await findWorkflow(api, nameOrId));
        output.result(row, table([row], columns));
      }
    });
