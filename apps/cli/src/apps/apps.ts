import { Command } from '@commander-js/extra-typings';
import { appSummarySchema, listAppPods } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { messageOf } from '../failure.ts';
import { printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { bindCommand, redeployCommand, rollbackCommand, setCommand, unbindCommand, unsetCommand } from './change.ts';
import { deployCommand } from './deploy.ts';
import { describeApp } from './describe-app.ts';
import { envCommand } from './env.ts';
import { fillConfigCommand } from './fill-config.ts';
import { appPath, getApp } from './find-app.ts';
import { warn } from './findings.ts';
import { runCommand } from './local/run.ts';
import { logsCommand } from './logs.ts';
import { APP_HELP } from './options.ts';

const list = () =>
  new Command('list').description('list the apps').action(async () => {
    printList(await new Api().list('/apps', appSummarySchema), 'apps', {
      NAME: ({ name }) => name,
      ID: ({ id }) => id,
      STATE: ({ state }) => state,
      SERVING: ({ liveRevision }) => liveRevision,
      ACCESS: ({ access }) => access,
      PAGE: ({ viewUrl }) => viewUrl,
    });
  });

/** The rest of an app's status is worth showing while its cluster does not answer. */
async function podsOf(api: Api, id: string) {
  try {
    return (await api.call('GET', `${appPath(id)}/pods`, listAppPods.reply)).items;
  } catch (error) {
    warn([`The pods are not known. ${messageOf(error)}`]);
    return null;
  }
}

const status = () =>
  new Command('status')
    .description("show an app's state, revisions, pods and variables")
    .argument('<app>', APP_HELP)
    .action(async (nameOrId) => {
      const api = new Api();
      const app = await getApp(api, nameOrId);
      const pods = app.revision === null ? [] : await podsOf(api, app.id);
      output.result({ ...app, pods }, describeApp(app, pods ?? []));
    });

const remove = () =>
  new Command('delete')
    .description('delete an app with its pods, its secrets and its key')
    .argument('<app>', APP_HELP)
    .action(async (nameOrId) => {
      const api = new Api();
      const { id, name } = await getApp(api, nameOrId);
      await api.delete(appPath(id));
      output.result({ id, name, deleted: true }, `Deleted ${name}`);
    });

export function appCommand() {
  const command = new Command('app').alias('apps').description('deploy and run your own apps behind the proxy');
  const commands = [
    ...[envCommand, deployCommand, runCommand, list, status, logsCommand],
    ...[setCommand, unsetCommand, bindCommand, unbindCommand, redeployCommand, rollbackCommand, remove],
  ];
  for (const create of commands) command.addCommand(create());
  return command
    .addCommand(fillConfigCommand(), { hidden: true })
    .addHelpText(
      'after',
      examples(
        'warren app env . --explain',
        'warren app run . -- node server.js',
        'warren app deploy . --secret JWT_SECRET',
      ),
    );
}
