import { Argument, Command, Option } from '@commander-js/extra-typings';
import { runSchema, runStatuses, runSummarySchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { Refused } from '../failure.ts';
import { id } from '../input/arguments.ts';
import { allOption, limitOption, printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { findWorkflowId, listedWorkflowSchema } from '../workflows/find-workflow.ts';
import { describeRun } from './describe-run.ts';
import { timeoutOption, waitOption, watchRun } from './watch.ts';

const runArgument = () => new Argument('<run>', "the run's id").argParser(id);

/** Empty for a key that may read runs but not workflows. */
async function workflowNames(api: Api): Promise<Map<string, string>> {
  try {
    const { items } = await api.list('/workflows', listedWorkflowSchema);
    return new Map(items.map((workflow) => [workflow.id, workflow.name]));
  } catch (error) {
    if (error instanceof Refused && error.problem.status === 403) return new Map();
    throw error;
  }
}

const list = () =>
  new Command('list')
    .description('list runs, newest first')
    .option('--workflow <workflow>', 'only those of the workflow with this name or id')
    .addOption(new Option('--status <status>', 'only those in this state').choices(runStatuses))
    .addOption(limitOption())
    .addOption(allOption())
    .action(async ({ workflow, status, limit, all }) => {
      const api = new Api();
      const query = { status, workflow: workflow === undefined ? undefined : await findWorkflowId(api, workflow) };
      const page = await api.list('/runs', runSummarySchema, query, all ? Infinity : limit);
      const names = output.isJson ? undefined : await workflowNames(api);
      printList(page, 'runs', {
        ID: (run) => run.id,
        STATUS: (run) => run.status,
        CREATED: (run) => run.createdAt,
        WORKFLOW: ({ workflowId }) => names?.get(workflowId) ?? workflowId,
      });
    });

const show = () =>
  new Command('show')
    .description('show a run and each of its steps')
    .addArgument(runArgument())
    .action(async (runId) => {
      const run = await new Api().call('GET', `/runs/${runId}`, runSchema);
      output.result(run, describeRun(run));
    });

const watch = () =>
  new Command('watch')
    .description('follow a run to its end, and fail unless it succeeds')
    .addArgument(runArgument())
    .addOption(timeoutOption())
    .action((runId, { timeout }) => watchRun(new Api(), runId, timeout));

const cancel = () =>
  new Command('cancel')
    .description('cancel a run')
    .addArgument(runArgument())
    .action(async (runId) => {
      const run = await new Api().call('POST', `/runs/${runId}/cancel`, runSummarySchema);
      output.result(run, `Run ${runId} is ${run.status}`);
    });

const retry = () =>
  new Command('retry')
    .description('carry a failed or cancelled run on, keeping the steps that finished')
    .addArgument(runArgument())
    .addOption(waitOption())
    .addOption(timeoutOption().implies({ wait: true }))
    .action(async (runId, { wait, timeout }) => {
      const api = new Api();
      const run = await api.call('POST', `/runs/${runId}/retry`, runSummarySchema);
      if (wait) await watchRun(api, runId, timeout);
      else output.result(run, `Run ${runId} is ${run.status}`);
    });

export const runsCommand = () =>
  new Command('runs')
    .description('list, show, watch, cancel and retry runs')
    .addCommand(list())
    .addCommand(show())
    .addCommand(watch())
    .addCommand(cancel())
    .addCommand(retry())
    .addHelpText(
      'after',
      examples(
        'warren runs list --workflow order-intake --status failed',
        'warren runs watch "$(warren run hello)"',
        'warren runs retry "$RUN_ID" --wait',
      ),
    );
