import { Command } from '@commander-js/extra-typings';
import { ExitCode } from '../failure.ts';
import { output } from '../terminal/output.ts';
import { counted, examples } from '../terminal/text.ts';
import { checkFiles, faultLine, warningLine } from './check-files.ts';

export const PATHS_HELP = 'files, folders to search for .yaml, .yml and .json files, or - for standard input';

async function validate(paths: string[]): Promise<void> {
  const workflows = await checkFiles(paths);
  for (const { file, name = '', faults, warnings } of workflows) {
    if (faults.length === 0) output.progress(`${file}: ${name} is valid`);
    output.note([...faults.map((fault) => faultLine(file, fault)), ...warnings.map((text) => warningLine(file, text))]);
  }
  const faultCount = workflows.flatMap(({ faults }) => faults).length;
  const items = workflows.map(({ file, name = null, faults, warnings }) => ({ file, name, faults, warnings }));
  output.result({ valid: faultCount === 0, items });
  if (faultCount === 0) return;
  output.note(`Found ${counted(faultCount, 'fault')}.`);
  process.exitCode = ExitCode.failed;
}

export const validateCommand = () =>
  new Command('validate')
    .summary('check workflow files, without a server')
    .description('Checks workflow files without a server, and prints each fault with its place and its likely fix.')
    .argument('<path...>', PATHS_HELP)
    .addHelpText('after', examples('warren validate order-intake.yaml', 'warren validate workflows/ --json'))
    .action(validate);
