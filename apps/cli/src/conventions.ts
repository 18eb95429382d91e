import type { CommanderError, CommandUnknownOpts } from '@commander-js/extra-typings';
import { UsageError } from './failure.ts';
import { output } from './terminal/output.ts';

/** Commander quotes the words that it did not expect, and here any of them may be the secret. */
const TAKES_A_SECRET = 'warren secrets set';
const WITHOUT_QUOTING: Partial<Record<string, string>> = {
  'commander.invalidArgument':
    'The name must be up to 128 letters, digits and underscores, and not start with a digit.',
  'commander.unknownOption': 'Unknown option. Put -- before a value that starts with a dash.',
  'commander.excessArguments': 'Too many arguments. Quote a value that has spaces.',
};

const reasonOf = ({ code, message }: CommanderError, path: string) =>
  (path === TAKES_A_SECRET ? WITHOUT_QUOTING[code] : undefined) ?? message.replace(/^error: /, '');

/** Gives a command and all below it `--json`, and makes wrong usage an error like any other. */
export function addConventions(command: CommandUnknownOpts, path = command.name()): void {
  command
    .option('--json', 'print results and errors as JSON')
    .on('option:json', () => output.useJson())
    .configureOutput({ outputError: () => undefined })
    .exitOverride((error) => {
      const hasPrinted = /^commander\.(help|version)/.test(error.code);
      throw hasPrinted ? error : new UsageError(`${reasonOf(error, path)}\nSee \`${path} --help\`.`);
    });
  for (const child of command.commands) addConventions(child, `${path} ${child.name()}`);
}
