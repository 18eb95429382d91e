import { Command, Option } from '@commander-js/extra-typings';
import { deliveryOutcomes, deliverySchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { allOption, limitOption, printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { findWorkflow, findWorkflowId, listedWorkflowSchema, WORKFLOW_HELP } from './find-workflow.ts';
import { healthCommand } from './health.ts';

const list = () =>
  new Command('list').description('list the workflows').action(async () => {
    printList(await new Api().list('/workflows', listedWorkflowSchema), 'workflows', {
      NAME: ({ name }) => name,
      ID: ({ id }) => id,
      VERSION: ({ version }) => version,
      TRIGGER: ({ triggerType }) => triggerType,
      STATE: ({ enabled }) => (enabled ? 'enabled' : 'disabled'),
    });
  });

const toggle = (action: 'enable' | 'disable', description: string) =>
  new Command(action)
    .description(description)
    .argument('<workflow>', WORKFLOW_HELP)
    .action(async (nameOrId) => {
      const api = new Api();
      const id = await findWorkflowId(api, nameOrId);
      const workflow = await api.call('POST', `/workflows/${id}/${action}`, listedWorkflowSchema);
      output.result(workflow, `${workflow.name} is ${workflow.enabled ? 'enabled' : 'disabled'}`);
    });

const remove = () =>
  new Command('delete')
    .description('delete a workflow')
    .argument('<workflow>', WORKFLOW_HELP)
    .action(async (nameOrId) => {
      const api = new Api();
      const { id, name } = await findWorkflow(api, nameOrId);
      await api.delete(`/workflows/${id}`);
      output.result({ id, name, deleted: true }, `Deleted ${name}`);
    });

const deliveries = () =>
  new Command('deliveries')
    .description("list what reached a workflow's trigger, and why any started no run")
    .argument('<workflow>', WORKFLOW_HELP)
    .addOption(new Option('--outcome <outcome>', 'only those with this outcome').choices(deliveryOutcomes))
    .addOption(limitOption())
    .addOption(allOption())
    .action(async (nameOrId, { outcome, limit, all }) => {
      const api = new Api();
      const path = `/workflows/${await findWorkflowId(api, nameOrId)}/deliveries`;
      printList(await api.list(path, deliverySchema, { outcome }, all ? Infinity : limit), 'deliveries', {
        RECEIVED: ({ receivedAt }) => receivedAt,
        OUTCOME: (delivery) => delivery.outcome,
        FROM: ({ clientAddress }) => clientAddress,
        EVENT: ({ eventType }) => eventType,
        RUN: ({ runId }) => runId,
        REASON: ({ reason }) => reason,
      });
    });

export const workflowsCommand = () =>
  new Command('workflows')
    .description('list, enable, disable and delete workflows, and see their health and deliveries')
    .addCommand(list())
    .addCommand(toggle('enable', "turn a workflow's trigger on"))
    .addCommand(toggle('disable', "turn a workflow's trigger off; runs under way finish"))
    .addCommand(remove())
    .addCommand(healthCommand())
    .addCommand(deliveries())
    .addHelpText(
      'after',
      examples(
        'warren workflows list',
        'warren workflows disable order-intake',
        'warren workflows health',
        'warren workflows deliveries on-push --outcome refused',
      ),
    );
