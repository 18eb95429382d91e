import { Command, Option } from '@commander-js/extra-typings';
import { addonEnvironments, addonSchema, addonTierNames, rabbitmqVersions } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { readValue } from '../environment/read-value.ts';
import { UsageError } from '../failure.ts';
import { positiveInteger } from '../input/arguments.ts';
import { promptHidden } from '../input/prompt.ts';
import { STDIN } from '../input/read.ts';
import { addonArgument, pathOf } from './arguments.ts';
import { printSettled, timeoutOption, waitOption } from './wait.ts';

const MOST_BYTES = 4000;

const tierOption = () => new Option('--tier <tier>', addonTierNames.join(', '));
const checkOption = () => new Option('--no-check', 'store it without logging in to the server first');
const managementOption = () =>
  new Option('--management-url <url>', "an existing RabbitMQ's management API, for backups and monitoring");

const withCommonOptions = (name: string) =>
  new Command(name)
    .option('--description <text>', 'its purpose, and notes')
    .option('--environment <name>', addonEnvironments.join(' or '))
    .option('--backup-schedule <schedule>', 'daily, weekly, monthly, cron or English')
    .option('--backup-timezone <zone>', 'an IANA zone for the schedule')
    .option('--retention-days <days>', 'how long to keep backups', positiveInteger);

function commonFields(options: ReturnType<ReturnType<typeof withCommonOptions>['opts']>) {
  const { description, environment, backupSchedule: schedule, backupTimezone: timezone, retentionDays } = options;
  const backups =
    (schedule ?? timezone ?? retentionDays) === undefined ? undefined : { schedule, timezone, retentionDays };
  return { description, environment, backups };
}

async function readConnectionString(value: string | undefined, file: string | undefined): Promise<string> {
  const isTyped = (value ?? STDIN) === STDIN && file === undefined && process.stdin.isTTY;
  return isTyped ? promptHidden('Connection string: ') : readValue({ value, file }, MOST_BYTES);
}

export const create = () =>
  withCommonOptions('create')
    .description('provision a RabbitMQ in the cluster')
    .argument('<label>', 'a name, such as "Task queue"')
    .option('--version <version>', rabbitmqVersions.join(', '))
    .addOption(tierOption())
    .addOption(waitOption())
    .addOption(timeoutOption())
    .action(async (label, options) => {
      const api = new Api();
      const body = { label, version: options.version, tier: options.tier, ...commonFields(options) };
      await printSettled(api, await api.call('POST', '/addons', addonSchema, { body }), options);
    });

export const register = () =>
  withCommonOptions('register')
    .description('register an existing RabbitMQ, Postgres, MongoDB or Redis')
    .argument('<label>', 'a name, such as "Orders"')
    .argument('[connection-string]', "leave it out to use standard input, which keeps it out of the shell's history")
    .option('--file <file>', 'read the connection string from this file')
    .addOption(managementOption())
    .addOption(checkOption())
    .action(async (label, given, options) => {
      if (label.includes('://')) throw new UsageError('Give a label first, and then the connection string.');
      const api = new Api();
      const { file, managementUrl, check } = options;
      const connectionString = await readConnectionString(given, file);
      const body = { label, connectionString, managementUrl, check, ...commonFields(options) };
      await printSettled(api, await api.call('POST', '/addons', addonSchema, { body }), { wait: false, timeout: 0 });
    });

export const set = () =>
  withCommonOptions('set')
    .description('change an add-on')
    .addArgument(addonArgument())
    .option('--label <label>', 'a new label')
    .addOption(tierOption())
    .addOption(
      new Option('--no-backups', 'turn scheduled backups off').conflicts([
        'backupSchedule',
        'backupTimezone',
        'retentionDays',
      ]),
    )
    .option('--connection-string <text>', "a registered server's new one, or - for standard input")
    .addOption(managementOption())
    .addOption(checkOption())
    .addOption(waitOption())
    .addOption(timeoutOption())
    .action(async (reference, options) => {
      const api = new Api();
      const { label, tier, managementUrl, check, connectionString: given } = options;
      const connectionString = given && (await readConnectionString(given, undefined));
      const body = {
        ...{ label, tier, managementUrl, check, connectionString, ...commonFields(options) },
        ...(!options.backups && { backups: null }),
      };
      const changed = await api.call('PATCH', pathOf(reference), addonSchema, { body });
      await printSettled(api, changed, { ...options, wait: options.wait && tier !== undefined });
    });
