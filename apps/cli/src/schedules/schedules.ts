import { Command } from '@commander-js/extra-typings';
import {
  backfillSchedule,
  fireSchedule,
  previewSchedule,
  type Schedule,
  scheduleFiringSchema,
  scheduleSchema,
} from '@warren/contracts';
import { Api } from '../client/api.ts';
import { Failure, UsageError } from '../failure.ts';
import { positiveInteger } from '../input/arguments.ts';
import { taskOption, withTask } from '../runs/task.ts';
import { timeoutOption, waitOption, watchRun } from '../runs/watch.ts';
import { allOption, limitOption, printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { findWorkflowId, listedWorkflowSchema, WORKFLOW_HELP } from '../workflows/find-workflow.ts';

async function findSchedule(api: Api, workflow: string, name: string | undefined): Promise<Schedule> {
  const { items } = await api.list('/schedules', scheduleSchema, { workflow: await findWorkflowId(api, workflow) });
  const [found, other] = items.filter((schedule) => name === undefined || schedule.name === name.normalize());
  if (found && !other) return found;
  const names = items.map((schedule) => schedule.name).join(', ');
  if (other) throw new UsageError(`The workflow has several schedules. Name one of: ${names}`);
  throw new Failure(names ? `The workflow has no such schedule. It has: ${names}` : 'The workflow has no schedule.');
}

const onSchedule = (name: string, description: string) =>
  new Command(name)
    .description(description)
    .argument('<workflow>', WORKFLOW_HELP)
    .argument('[schedule]', "the schedule's name, if the workflow has several");

const list = () =>
  new Command('list')
    .description('list the schedules')
    .argument('[workflow]', WORKFLOW_HELP)
    .action(async (nameOrId) => {
      const api = new Api();
      const workflow = nameOrId === undefined ? undefined : await findWorkflowId(api, nameOrId);
      const names = new Map(
        (await api.list('/workflows', listedWorkflowSchema)).items.map(({ id, name }) => [id, name]),
      );
      printList(await api.list('/schedules', scheduleSchema, { workflow }), 'schedules', {
        WORKFLOW: ({ workflowId }) => names.get(workflowId) ?? workflowId,
        NAME: ({ name }) => name,
        WHEN: ({ display }) => display,
        HEALTH: ({ health }) => health.status,
        FIRED: ({ fireCount }) => fireCount,
        LAST: ({ lastFiredAt }) => lastFiredAt,
        NEXT: ({ nextFireAt }) => nextFireAt,
      });
    });

const preview = () =>
  new Command('preview')
    .description('show when a schedule would fire')
    .argument('<schedule>', 'cron or English, in quotes')
    .option('--timezone <zone>', 'an IANA time zone', 'UTC')
    .option('--from <time>', 'the date or time to start from (default: now)')
    .option('--count <count>', 'how many firings to show', positiveInteger, 5)
    .action(async (schedule, { timezone, from, count }) => {
      const body = { schedule, timezone, from, count };
      const reply = await new Api().call('POST', '/schedules/preview', previewSchedule.reply, { body });
      output.result(reply, [reply.display, ...(reply.cron ? [`cron: ${reply.cron}`] : []), ...reply.next]);
    });

const history = () =>
  onSchedule('history', "list a schedule's firings and misses, newest first")
    .addOption(limitOption())
    .addOption(allOption())
    .action(async (workflow, name, { limit, all }) => {
      const api = new Api();
      const path = `/schedules/${(await findSchedule(api, workflow, name)).id}/firings`;
      printList(await api.list(path, scheduleFiringSchema, {}, all ? Infinity : limit), 'firings', {
        SLOT: ({ scheduledTime }) => scheduledTime,
        OUTCOME: ({ outcome, delayed }) => (delayed ? `${outcome} late` : outcome),
        BY: ({ source }) => source,
        RUN: ({ runId }) => runId,
        STATUS: ({ runStatus }) => runStatus,
      });
    });

const toggle = (action: 'enable' | 'disable', description: string) =>
  onSchedule(action, description).action(async (workflow, name) => {
    const api = new Api();
    const schedule = await api.call(
      'POST',
      `/schedules/${(await findSchedule(api, workflow, name)).id}/${action}`,
      scheduleSchema,
    );
    const state = schedule.enabled ? `is enabled, and fires next: ${schedule.nextFireAt ?? 'never'}` : 'is disabled';
    const why = action === 'enable' && !schedule.enabled ? ' until its workflow is enabled' : '';
    output.result(schedule, `${schedule.name} ${state}${why}`);
  });

const fire = () =>
  onSchedule('fire', 'fire a schedule now, even one that is disabled')
    .addOption(taskOption())
    .addOption(waitOption())
    .addOption(timeoutOption().implies({ wait: true }))
    .action(async (workflow, name, { task, wait, timeout }) => {
      const api = new Api();
      const path = `/schedules/${(await findSchedule(api, workflow, name)).id}/fire`;
      const fired = await withTask(task, (taskDescription) =>
        api.call('POST', path, fireSchedule.reply, { body: { taskDescription } }),
      );
      if (wait) await watchRun(api, fired.runId, timeout);
      else output.result(fired, fired.runId);
    });

const backfill = () =>
  onSchedule('backfill', 'run the slots of a past range that have no run')
    .requiredOption('--from <time>', "the first date or time, in the schedule's zone")
    .requiredOption('--to <time>', 'the last date or time')
    .action(async (workflow, name, { from, to }) => {
      const api = new Api();
      const path = `/schedules/${(await findSchedule(api, workflow, name)).id}/backfill`;
      const reply = await api.call('POST', path, backfillSchedule.reply, { body: { from, to } });
      output.result(reply, `Runs started: ${reply.runIds.length}. Slots that had one already: ${reply.alreadyFired}.`);
    });

export const schedulesCommand = () =>
  new Command('schedules')
    .description('list, preview, pause, fire and backfill schedules')
    .addCommand(list())
    .addCommand(preview())
    .addCommand(history())
    .addCommand(toggle('enable', 'turn a schedule on, from now'))
    .addCommand(toggle('disable', 'turn a schedule off'))
    .addCommand(fire())
    .addCommand(backfill())
    .addHelpText(
      'after',
      examples(
        'warren schedules preview "every weekday at 9am" --timezone America/New_York',
        'warren schedules fire daily-report --wait',
        'warren schedules backfill daily-report --from 2026-01-01 --to 2026-01-31',
      ),
    );
