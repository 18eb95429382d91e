import { Command } from '@commander-js/extra-typings';
import { addonSchema, readAddonLogs, showAddonConnection, measureAddon } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { positiveInteger } from '../input/arguments.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { aligned, examples } from '../terminal/text.ts';
import { addonArgument, confirm, pathOf, yesOption } from './arguments.ts';
import { backupCommands } from './backups.ts';
import { describeAddon, describeMetrics } from './describe.ts';
import { create, register, set } from './settings.ts';
import { printSettled, timeoutOption, waitOption } from './wait.ts';

const list = () =>
  new Command('list').description('list the add-ons').action(async () => {
    printList(await new Api().list('/addons', addonSchema), 'add-ons', {
      ID: ({ id }) => id,
      LABEL: ({ label }) => label,
      TYPE: ({ type, version }) => [type, version].filter(Boolean).join(' '),
      TIER: ({ tier }) => tier,
      ENVIRONMENT: ({ environment }) => environment,
      STATUS: ({ status }) => status,
    });
  });

const show = () =>
  new Command('show')
    .alias('status')
    .description('show an add-on and its status')
    .addArgument(addonArgument())
    .action(async (reference) => {
      const addon = await new Api().call('GET', pathOf(reference), addonSchema);
      output.result(addon, describeAddon(addon));
    });

const connection = () =>
  new Command('connection')
    .description('show the connection details, which the audit log records')
    .addArgument(addonArgument())
    .action(async (reference) => {
      const details = await new Api().call('POST', `${pathOf(reference)}/connection`, showAddonConnection.reply);
      const { connectionString, host, port, username, password, vhost, database, managementUrl } = details;
      const facts = {
        'Connection string': connectionString,
        Host: host,
        Port: port,
        Username: username,
        Password: password,
        Vhost: vhost,
        Database: database,
        Management: managementUrl,
      };
      output.result(details, aligned(Object.entries(facts).filter(([, value]) => value)));
    });

const switchCommand = (name: 'start' | 'stop', description: string) =>
  new Command(name)
    .description(description)
    .addArgument(addonArgument())
    .addOption(waitOption())
    .addOption(timeoutOption())
    .action(async (reference, options) => {
      const api = new Api();
      await printSettled(api, await api.call('POST', `${pathOf(reference)}/${name}`, addonSchema), options);
    });

const remove = () =>
  new Command('delete')
    .description('delete an add-on for good, with its volume and its backups')
    .addArgument(addonArgument())
    .addOption(yesOption())
    .action(async (reference, options) => {
      const api = new Api();
      const { id, label, origin } = await api.call('GET', pathOf(reference), addonSchema);
      await confirm(`Delete ${label} with its ${origin === 'provisioned' ? 'messages and ' : ''}backups?`, options);
      await api.delete(pathOf(id));
      output.result({ id, deleted: true }, `Deleted ${label} (${id})`);
    });

const logs = () =>
  new Command('logs')
    .description('print what a provisioned add-on has logged')
    .addArgument(addonArgument())
    .option('-n, --lines <count>', 'how many of the last lines', positiveInteger, 200)
    .option('--previous', 'from before its last restart')
    .action(async (reference, { lines, previous }) => {
      const query = { lines, previous: previous && 'true' };
      const log = await new Api().call('GET', `${pathOf(reference)}/logs`, readAddonLogs.reply, { query });
      output.result(log, log.lines);
    });

const metrics = () =>
  new Command('metrics')
    .description("show a RabbitMQ's CPU, memory, disk, message rates, queues and connections")
    .addArgument(addonArgument())
    .action(async (reference) => {
      const measured = await new Api().call('GET', `${pathOf(reference)}/metrics`, measureAddon.reply);
      output.result(measured, describeMetrics(measured));
    });

export function addonCommand() {
  const command = new Command('addon')
    .alias('addons')
    .description('manage RabbitMQ brokers and other servers that apps and workflows use')
    .addHelpText(
      'after',
      examples(
        'warren addon create "Task queue" --tier medium --backup-schedule daily',
        'echo "$DATABASE" | warren addon register orders',
        'warren addon restore "Task queue" latest',
      ),
    );
  const start = switchCommand('start', 'start a provisioned add-on');
  const stop = switchCommand('stop', 'stop a provisioned add-on, and keep its volume');
  const others = [list(), show(), create(), register(), set(), connection(), start, stop, remove(), logs(), metrics()];
  for (const each of [...others, ...backupCommands()]) command.addCommand(each);
  return command;
}
