import { Argument, Command } from '@commander-js/extra-typings';
import { type AddonBackup, addonBackupSchema, backupReferenceSchema } from '@warren/contracts';
import { Api } from '../client/api.ts';
import { parsedBy } from '../input/arguments.ts';
import { allOption, limitOption, printList } from '../terminal/list.ts';
import { output } from '../terminal/output.ts';
import { counted } from '../terminal/text.ts';
import { addonArgument, confirm, pathOf, yesOption } from './arguments.ts';

const backupArgument = () => new Argument('<backup>', 'its name, or latest').argParser(parsedBy(backupReferenceSchema));

const backupsOf = (reference: string) => `${pathOf(reference)}/backups`;

const contentsOf = ({ contents }: AddonBackup) =>
  contents && ['queue', 'exchange', 'binding'].map((kind) => counted(contents[`${kind}s`] ?? 0, kind)).join(', ');

const backUp = () =>
  new Command('backup')
    .description("back up a RabbitMQ's definitions now, without its messages")
    .addArgument(addonArgument())
    .action(async (reference) => {
      const backup = await new Api().call('POST', backupsOf(reference), addonBackupSchema);
      output.result(backup, `Saved ${backup.path}: ${contentsOf(backup) ?? ''}`);
    });

const list = () =>
  new Command('backups')
    .description('list the backups, newest first')
    .addArgument(addonArgument())
    .addOption(limitOption())
    .addOption(allOption())
    .action(async (reference, { limit, all }) => {
      printList(await new Api().list(backupsOf(reference), addonBackupSchema, {}, all ? Infinity : limit), 'backups', {
        NAME: ({ name }) => name,
        STATUS: ({ status }) => status,
        BY: ({ scheduledFor }) => (scheduledFor ? 'schedule' : 'request'),
        DETAILS: (backup) => backup.error ?? contentsOf(backup),
      });
    });

const restore = () =>
  new Command('restore')
    .description("import a backup's definitions")
    .addArgument(addonArgument())
    .addArgument(backupArgument())
    .addOption(yesOption())
    .action(async (reference, name, options) => {
      await confirm(`Restore ${name} to ${reference}?`, options);
      const path = `${backupsOf(reference)}/${name}/restore`;
      const backup = await new Api().call('POST', path, addonBackupSchema);
      output.result(backup, `Restored ${backup.name}: ${contentsOf(backup) ?? ''}`);
    });

const remove = () =>
  new Command('delete-backup')
    .description('delete a backup for good')
    .addArgument(addonArgument())
    .addArgument(backupArgument())
    .action(async (reference, name) => {
      await new Api().delete(`${backupsOf(reference)}/${name}`);
      output.result({ name, deleted: true }, `Deleted ${name}`);
    });

export const backupCommands = () => [backUp(), list(), restore(), remove()];
