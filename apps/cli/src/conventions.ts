import type { CommanderError, CommandUnknownOpts } from '@commander-js/extra-typings';
import { UsageError } from './failure.ts';
import { output } from './terminal/output.ts';

const TOO_MANY = 'Too many arguments. Quote a value that has spaces.';

/** Commander quotes the words that it did not expect, and in these commands any of them may be a secret. */
const WITHOUT_QUOTING: Partial<Record<string, Partial<Record<string, string>>>> = {
  'warren secrets set': {
    'commander.invalidArgument':
      'The name must be up to 128 letters, digits and underscores, and not start with a digit.',
    'commander.unknownOption': 'Unknown option. Put -- before a value that starts with a dash.',
    'commander.excessArguments': TOO_MANY,
  },
  ...Object.fromEntries(
    ['env', 'deploy'].map((name) => [`warren app ${name}`, { 'commander.excessArguments': TOO_MANY }]),
  ),
  'warren password set': {
    'commander.unknownOption': 'Unknown option. Type the password when asked, or give it on standard input.',
    'commander.excessArguments': 'A password is never an argument. Type it when asked, or give it on standard input.',
  },
  'warren addon register': { 'commander.unknownOption': 'Unknown option.', 'commander.excessArguments': TOO_MANY },
  'warren addon set': { 'commander.unknownOption': 'Unknown option.', 'commander.excessArguments': TOO_MANY },
  'warren llm set': {
    'commander.unknownOption': 'Unknown option. For a key, store it as a secret and name that with --credential.',
    'commander.excessArguments': TOO_MANY,
  },
};

const reasonOf = ({ code, message }: CommanderError, path: string) =>
  WITHOUT_QUOTING[path]?.[code] ?? message.replace(/^error: /, '').replace(/^(unknown option '[^=\n]*)=.*'/s, "$1'");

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
