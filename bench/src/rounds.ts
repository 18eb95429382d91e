import { availableParallelism } from 'node:os';

export interface Plan {
  seconds: number;
  rounds: number;
  connections: number;
  /** n8n takes 3 GB and several minutes to install. */
  withoutN8n: boolean;
  /** Ends the benchmark between two measurements. */
  signal: AbortSignal;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) / 2)] ?? NaN;
}

export const medianOf = <Figure extends string>(samples: Record<Figure, number>[], figure: Figure) =>
  median(samples.map((sample) => sample[figure]));

export const describeRounds = ({ rounds, seconds }: Plan) =>
  `median of ${rounds} x ${seconds} s, ${availableParallelism()} cores`;

/** Measures each contender in turn, round after round, so that a slow spell of the machine meets them all. */
export async function takeTurns<Contender extends { name: string }, Sample>(
  contenders: Contender[],
  { rounds, signal }: Plan,
  measure: (contender: Contender) => Promise<Sample>,
  describe: (sample: Sample) => string,
): Promise<Map<string, Sample[]>> {
  const samples = new Map(contenders.map(({ name }): [string, Sample[]] => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const contender of contenders) {
      signal.throwIfAborted();
      const sample = await measure(contender);
      console.error(`${round ? `Round ${round}` : 'Warm-up'}: ${contender.name}, ${describe(sample)}`);
      if (round) samples.get(contender.name)?.push(sample);
    }
  }
  return samples;
}
