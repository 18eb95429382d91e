import { execFile, spawn } from 'node:child_process';
import { promisify } from 'node:util';
import { codeOf, Failure, messageOf } from '../../failure.ts';
import { reasonOf } from '../../input/read.ts';
import { output } from '../../terminal/output.ts';
import { endOf, inheritedEnvironment } from '../child.ts';

/** In order of preference. They agree on the arguments of `info`, `build` and `push`. */
export const builders = ['docker', 'podman', 'buildah'] as const;
export type Builder = (typeof builders)[number];

const PROBE_MS = 20_000;
const KEPT_CHARACTERS = 4000;

/** The first that works, since Docker is often installed with no engine running. */
export async function findBuilder(): Promise<Builder> {
  const reasons = [];
  for (const builder of builders) {
    try {
      await promisify(execFile)(builder, ['info'], { env: inheritedEnvironment(), timeout: PROBE_MS });
      return builder;
    } catch (error) {
      const { stderr = '' } = error as { stderr?: string };
      const [said = ''] = (stderr.trim() || messageOf(error)).split('\n');
      reasons.push(`  ${builder}: ${codeOf(error) === 'ENOENT' ? 'not installed' : said}`);
    }
  }
  throw new Failure(
    ['There is nothing to build with. Start or install one of these, or pass --image.', ...reasons].join('\n'),
  );
}

/** With no shell. What the builder prints goes to standard error, or with `--json` into the error if it fails. */
export async function runBuilder(builder: Builder, args: [step: string, ...rest: string[]]): Promise<void> {
  const sink = output.isJson ? 'pipe' : process.stderr;
  const child = spawn(builder, args, { env: inheritedEnvironment(), stdio: ['ignore', sink, sink] });
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding('utf8').on('data', (text: string) => (printed = (printed + text).slice(-KEPT_CHARACTERS)));
  }
  const code = await endOf(child).catch((cause: unknown) => {
    throw new Failure(`Cannot start ${builder}: ${reasonOf(cause)}.`, { cause });
  });
  // A builder may end well on a signal, which still asked for the deployment to stop.
  if (code === 0 && !child.killed) return;
  const ending = child.killed ? 'was stopped' : `failed with exit code ${code}`;
  throw new Failure(`\`${builder} ${args[0]}\` ${ending}. Nothing was deployed.\n${printed}`.trimEnd());
}
