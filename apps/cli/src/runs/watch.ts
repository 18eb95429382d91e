import { setTimeout as sleep } from 'node:timers/promises';
import { Option } from '@commander-js/extra-typings';
import { hasEnded, type Run, runSchema } from '@warren/contracts';
import type { Api } from '../client/api.ts';
import { ExitCode, Failure, isNotFound, NoAnswer } from '../failure.ts';
import { seconds } from '../input/arguments.ts';
import { output } from '../terminal/output.ts';
import { describeError, outcomeOf } from './describe-run.ts';

const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 1000;
/** A trigger names its run a moment before the executor stores it. */
const APPEARANCE_MS = 3000;
/** The run outlives a restart of Warren, so the watch does too. */
const OUTAGE_MS = 60_000;

export const timeoutOption = () => new Option('--timeout <seconds>', 'stop waiting after this long').argParser(seconds);
export const waitOption = () => new Option('-w, --wait', 'follow the run to its end, and fail unless it succeeds');

const isOutage = (error: unknown) => error instanceof Failure && error.exitCode === ExitCode.unknown;

async function* statesOf(api: Api, runId: string, signal?: AbortSignal): AsyncGenerator<Run> {
  let wasSeen = false;
  let lastAnswer = performance.now();
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 1.5, LONGEST_PAUSE_MS)) {
    try {
      yield await api.call('GET', `/runs/${runId}`, runSchema, { signal });
      wasSeen = true;
      lastAnswer = performance.now();
    } catch (error) {
      if (!isOutage(error) && !isNotFound(error)) throw error;
      if (performance.now() - lastAnswer > (wasSeen ? OUTAGE_MS : APPEARANCE_MS)) throw error;
    }
    await sleep(pause, undefined, { signal });
  }
}

function printChanges(run: Run, shown: Map<string, string>): void {
  for (const [id, node] of Object.entries(run.nodes)) {
    const line = `  ${id}: ${node.status} ${outcomeOf(node)}`.trimEnd();
    if (shown.get(id) !== line) output.progress(line);
    shown.set(id, line);
  }
}

function printEnd(run: Run): void {
  if (run.status === 'succeeded') {
    output.result(run, `Run ${run.id} succeeded`);
    return;
  }
  const ending = run.status === 'cancelled' ? 'was cancelled' : `failed: ${describeError(run) ?? 'no reason is known'}`;
  output.result(run);
  output.note(`warren: Run ${run.id} ${ending}`);
  process.exitCode = ExitCode.failed;
}

/** Prints each step as it changes. The exit code is 0 only if the run succeeds. */
export async function watchRun(api: Api, runId: string, timeoutSeconds?: number): Promise<void> {
  const signal = timeoutSeconds === undefined ? undefined : AbortSignal.timeout(Math.ceil(timeoutSeconds * 1000));
  const shown = new Map<string, string>();
  try {
    for await (const run of statesOf(api, runId, signal)) {
      printChanges(run, shown);
      if (!hasEnded(run.status)) continue;
      printEnd(run);
      return;
    }
  } catch (error) {
    if (signal?.aborted)
      throw new NoAnswer(`Stopped waiting for run ${runId} after ${timeoutSeconds ?? 0} s. It is not cancelled.`);
    // The caller may have no other way to learn the id.
    if (isOutage(error)) throw new NoAnswer(`Lost sight of run ${runId}. ${(error as Failure).message}`);
    throw error;
  }
}
