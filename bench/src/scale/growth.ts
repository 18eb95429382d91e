import { printTarget } from '../targets.ts';
import { Trial, type Work } from './trial.ts';

const TARGET = { atMost: 12 };

const megabytes = (bytes: number) => (bytes / 1e6).toFixed(0);

async function measure(work: Work, sizes: number[], signal: AbortSignal): Promise<Trial> {
  await using cleanup = new AsyncDisposableStack();
  const trial = await Trial.start(cleanup, signal);
  for (const size of sizes) await work.perform(trial, size);
  return trial;
}

/** Each size gets a new Warren, which first does the work at a tenth of the larger, or the smaller would pay for warming up. */
export async function compareGrowth(work: Work, size: number, signal: AbortSignal): Promise<void> {
  const tenth = size / 10;
  const small = await measure(work, [tenth, tenth], signal);
  const large = await measure(work, [tenth, size], signal);
  console.log(
    `\n${tenth.toLocaleString('en')}, then ${size.toLocaleString('en')} ${work.name} (once, after a warm-up)\n`,
  );
  for (const [phase, before] of small.phases) {
    const after = large.phases.get(phase) ?? { seconds: NaN, cpuSeconds: NaN };
    printTarget(
      `${phase}: ${before.seconds.toFixed(2)}, ${after.seconds.toFixed(2)} s`,
      after.seconds / before.seconds,
      TARGET,
    );
    console.log(`  Warren's processor time: ${before.cpuSeconds.toFixed(2)}, ${after.cpuSeconds.toFixed(2)} s`);
  }
  const [less = NaN, more = NaN] = [small, large].map(({ peakBytes, idleBytes }) => peakBytes - idleBytes);
  printTarget(`Peak memory above idle: ${megabytes(less)}, ${megabytes(more)} MB`, more / less, TARGET);
  console.log(`  The whole process: ${megabytes(small.peakBytes)}, ${megabytes(large.peakBytes)} MB`);
}
