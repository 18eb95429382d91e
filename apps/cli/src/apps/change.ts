import { Command, Option } from '@commander-js/extra-typings';
import { appDetailsSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { UsageError } from '../failure.ts';
import { positiveInteger } from '../input/arguments.ts';
import { timeoutOption } from '../runs/watch.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { appPath } from './find-app.ts';
import { warn } from './findings.ts';
import { readGivenValues, valuesBody } from './given-values.ts';
import { accessOption, APP_HELP, environmentOption, secretFileOption, secretOption } from './options.ts';
import { followRollout, noWaitOption } from './rollout.ts';

const redeployOption = () => new Option('--redeploy', 'roll the change out now, and wait for it');

async function rollOut(path: string, body: object, options: Parameters<typeof followRollout>[2] = {}): Promise<void> {
  const api = new Api();
  await followRollout(api, await api.call('POST', path, appDetailsSchema, { body }), options);
}

async function change(nameOrId: string, body: object, { redeploy }: { redeploy?: boolean }): Promise<void> {
  const app = await new Api().call('PATCH', appPath(nameOrId), appDetailsSchema, { body });
  warn(app.warnings);
  if (redeploy) return rollOut(`${appPath(app.id)}/redeploy`, {});
  output.result(app, `Changed ${app.name}`);
  if (app.revision === null) output.note('Variables and add-ons take effect when the app is next run or deployed.');
  else if (app.hasPendingChanges) output.note(`\`warren app redeploy ${app.id}\` puts it into effect.`);
}

export const setCommand = () =>
  new Command('set')
    .description("set an app's variables and secrets for its next deployment, or who may open it")
    .argument('<app>', APP_HELP)
    .argument('[NAME=VALUE...]', 'a name that the manifest calls secret is stored as one')
    .addOption(secretOption())
    .addOption(secretFileOption())
    .addOption(environmentOption())
    .addOption(accessOption())
    .addOption(redeployOption())
    .addHelpText(
      'after',
      examples('warren app set shop LOG_LEVEL=debug --redeploy', 'warren app set shop --secret-file TLS_KEY=key.pem'),
    )
    .action(async (app, set, { access, environment, ...options }) => {
      const given = await readGivenValues({ ...options, set });
      if (given.length === 0 && !access && !environment) throw new UsageError('Give something to set, as NAME=VALUE.');
      await change(app, { ...valuesBody(given), access, environment }, options);
    });

const listChange = (action: 'unset' | 'bind' | 'unbind', description: string, items: `<${string}...>`) =>
  new Command(action)
    .description(description)
    .argument('<app>', APP_HELP)
    .argument(items)
    .addOption(redeployOption())
    .action((app, names, options) => change(app, { [action]: names }, options));

export const unsetCommand = () => listChange('unset', 'remove values that were set', '<name...>');
export const bindCommand = () => listChange('bind', "put add-ons in an app's STRONGLY_SERVICES", '<addon...>');
export const unbindCommand = () => listChange('unbind', "take add-ons out of an app's STRONGLY_SERVICES", '<addon...>');

export const redeployCommand = () =>
  new Command('redeploy')
    .description("roll an app's pods, with the changes that are pending")
    .argument('<app>', APP_HELP)
    .addOption(noWaitOption())
    .addOption(timeoutOption())
    .action((app, options) => rollOut(`${appPath(app)}/redeploy`, {}, options));

export const rollbackCommand = () =>
  new Command('rollback')
    .description("deploy an earlier revision's image, variables and add-ons")
    .argument('<app>', APP_HELP)
    .argument('[revision]', 'its number (default: the last that served before the newest)', positiveInteger)
    .addOption(noWaitOption())
    .addOption(timeoutOption())
    .action((app, revision, options) => rollOut(`${appPath(app)}/rollback`, { revision }, options));
