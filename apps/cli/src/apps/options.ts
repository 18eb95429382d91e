import { Option } from '@commander-js/extra-typings';
import { appAccessSchema, appEnvironments, appNameSchema } from '@warren/contracts';
import { parsedBy, repeated } from '../input/arguments.ts';

export const APP_HELP = "the app's name or id";

const many = <Flags extends string>(flags: Flags, help: string) => new Option(flags, help).argParser(repeated);

export const setOption = () => many('--set <NAME=VALUE>', 'give a variable; repeat it for more');
export const secretOption = () =>
  many('--secret <NAME>', "give a secret from the shell's variable of that name, or else type it unseen");
export const secretFileOption = () =>
  many('--secret-file <NAME=FILE>', 'give a secret from a file, or - for standard input');
export const addonOption = () => many('--addon <addon>', 'bind this add-on, by label or id; repeat it for more');

export const nameOption = () =>
  new Option('--name <name>', "the app's name (default: the manifest's, or else the folder's)").argParser(
    parsedBy(appNameSchema),
  );
export const environmentOption = () =>
  new Option('--environment <environment>', "the value of ENVIRONMENT, in place of the manifest's").choices(
    appEnvironments,
  );
export const accessOption = () =>
  new Option('--access <access>', 'who may open the app: members, as at first, or public').argParser(
    parsedBy(appAccessSchema, 'Must be members or public.'),
  );
