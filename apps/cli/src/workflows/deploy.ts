import { Command } from '@commander-js/extra-typings';
import { deployWorkflow } from '@warren/contracts';
import { z } from 'zod';
import { Api } from '../client/api.ts';
import { ExitCode, Refused } from '../failure.ts';
import { output } from '../terminal/output.ts';
import { counted, examples } from '../terminal/text.ts';
import { type CheckedWorkflow, checkFiles, faultLine, movedDown, warningLine } from './check-files.ts';
import { PATHS_HELP } from './validate.ts';

const deployedSchema = deployWorkflow.reply.omit({ path: true }).extend({ url: z.string().nullish() });
type Deployed = z.infer<typeof deployedSchema> & { file: string };

/** Statuses that are about one file. After any other, the next file would fare no better. */
const FAULT_OF_FILE = [400, 409, 413, 422];

function refuse(detail: string, workflows: readonly Pick<CheckedWorkflow, 'file' | 'faults'>[]): void {
  const errors = workflows.flatMap(({ file, faults }) => faults.map((fault) => ({ file, ...fault })));
  output.error({ detail, errors }, [...errors.map((fault) => faultLine(fault.file, fault)), `warren: ${detail}`]);
  process.exitCode = ExitCode.failed;
}

function announce({ file, name, id, version, enabled, url, secret, warnings }: Deployed): void {
  output.progress([
    `Deployed ${name}, version ${version}${enabled ? '' : ' (disabled)'}`,
    `  id      ${id}`,
    ...(url ? [`  url     ${url}`] : []),
    ...(secret ? [`  secret  ${secret}  (shown only this once)`] : []),
  ]);
  output.note(warnings.map((warning) => warningLine(file, warning)));
}

async function deployEach(api: Api, workflows: readonly CheckedWorkflow[]): Promise<void> {
  const items: Deployed[] = [];
  const refused = [];
  try {
    for (const { file, source, offset } of workflows) {
      try {
        const deployed = { file, ...(await api.call('POST', '/workflows', deployedSchema, { body: source })) };
        items.push(deployed);
        announce(deployed);
      } catch (error) {
        if (!(error instanceof Refused && FAULT_OF_FILE.includes(error.problem.status))) throw error;
        const { errors = [] } = error.problem;
        refused.push({
          file,
          faults: errors.length > 0 ? movedDown(errors, offset) : [{ field: '', message: error.message }],
        });
      }
    }
  } finally {
    // Even after an error, since it may hold a secret that is shown only once.
    if (items.length > 0) output.result({ items });
  }
  if (refused.length > 0) refuse(`Deployed ${items.length} of ${counted(workflows.length, 'workflow')}.`, refused);
}

async function deploy(paths: string[]): Promise<void> {
  const workflows = await checkFiles(paths);
  if (workflows.some(({ faults }) => faults.length > 0)) refuse('Nothing was deployed.', workflows);
  else await deployEach(new Api(), workflows);
}

export const deployCommand = () =>
  new Command('deploy')
    .summary('deploy workflow files')
    .description(
      'Creates each workflow, or adds a version to the one that has its name. ' +
        'Every file is checked first, and if one has a fault, none is deployed.',
    )
    .argument('<path...>', PATHS_HELP)
    .addHelpText('after', examples('warren deploy order-intake.yaml', 'warren deploy workflows/'))
    .action(deploy);
