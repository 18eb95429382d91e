import { Command } from '@commander-js/extra-typings';
import { ExitCode } from '../failure.ts';
import { output } from '../terminal/output.ts';
import { counted, examples } from '../terminal/text.ts';
import type { Finding } from './finding.ts';

function linesOf({ status, check, detail, fix }: Finding): string[] {
  const head = `${(status === 'fault' ? 'FAULT' : status).padEnd(9)}${check.padEnd(16)}`;
  return [head + detail, ...(fix ? [' '.repeat(head.length) + fix] : [])];
}

async function doctor(): Promise<void> {
  // It loads the services' libraries, which no other client command should pay for.
  const { examine } = await import('./examine.ts');
  const items = await examine();
  const count = (status: Finding['status']) => items.filter((item) => item.status === status).length;
  const summary = `${counted(count('fault'), 'fault')}, ${counted(count('warning'), 'warning')}.`;
  output.result({ healthy: count('fault') === 0, items }, [...items.flatMap(linesOf), '', summary]);
  if (count('fault') > 0) process.exitCode = ExitCode.failed;
}

export const doctorCommand = () =>
  new Command('doctor')
    .summary('check the set-up, and say what is wrong')
    .description(
      'Checks this machine, the settings, PostgreSQL, RabbitMQ, the bucket and a running instance, as far as the ' +
        'environment names them. It changes nothing, and exits with 1 if it finds a fault.',
    )
    .addHelpText('after', examples('warren doctor', 'docker compose exec config warren doctor'))
    .action(doctor);
