import fc from 'fast-check';

/** What parsers tend to trip over. */
const AWKWARD = [
  ...Array.from('\0\t\n\r "\'`\\/#$%&*+,-.:;<=>?@[]{}|~!\u00a0\u2028\ufeff\ud800İß😀'),
  ...[
    '\r\n',
    '0',
    '-1',
    '60',
    '1e999',
    '9007199254740993',
    '9'.repeat(401),
    'null',
    '__proto__',
    'constructor',
    'toString',
  ],
];

const place = fc.nat({ max: 9999 });
const length = fc.nat({ max: 12 });

/** Texts a few edits away from one of `samples`, and now and then mere noise. */
export function mutationsOf(samples: string[], words: string[] = []): fc.Arbitrary<string> {
  const sample = fc.constantFrom(...samples);
  const insertion = fc.oneof(
    fc.constant(''),
    fc.constantFrom(...AWKWARD, ...words),
    fc.constantFrom(...words, ...samples.flatMap((text) => text.match(/\w+|\W/g) ?? [])),
    fc.tuple(sample, place, length).map(([text, at, count]) => text.slice(at % text.length).slice(0, 3 * count)),
  );
  const edits = fc.array(fc.tuple(place, fc.oneof(fc.constant(0), length), insertion), { minLength: 1, maxLength: 4 });
  const mutated = fc.tuple(sample, edits).map(([first, all]) =>
    all.reduce((text, [where, dropped, inserted]) => {
      const at = where % (text.length + 1);
      return text.slice(0, at) + inserted + text.slice(at + dropped);
    }, first),
  );
  return fc.oneof({ arbitrary: mutated, weight: 9 }, { arbitrary: fc.string({ unit: 'binary' }), weight: 1 });
}

/** The same for bytes, which need not be valid in any encoding afterwards. */
export const byteMutationsOf = (samples: Buffer[], words?: string[]): fc.Arbitrary<Buffer> =>
  mutationsOf(
    samples.map((bytes) => bytes.toString('latin1')),
    words,
  ).map((text) => Buffer.from(text, 'latin1'));

export const chunkSizes = fc.integer({ min: 1, max: 40 });

export const inChunks = (bytes: Buffer, size: number): Buffer[] =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));

/** Checks each of a seeded series of inputs. `WARREN_FUZZ_TIMES` and `WARREN_FUZZ_SEED` make it longer, or another. */
export async function fuzz<Input>(inputs: fc.Arbitrary<Input>, check: (input: Input) => unknown, cases = 300) {
  const { WARREN_FUZZ_TIMES = 1, WARREN_FUZZ_SEED = 1 } = process.env;
  const property = fc.asyncProperty(inputs, async (input) => {
    await check(input);
  });
  const [seed, numRuns] = [Number(WARREN_FUZZ_SEED), cases * Number(WARREN_FUZZ_TIMES)];
  await fc.assert(property, { seed, numRuns, includeErrorInReport: true });
}

/** What `parse` gives, or nothing if it throws the error that is named. Any other is a fault of the parser. */
export async function unlessRefused<Result>(name: string, parse: () => Result): Promise<Awaited<Result> | undefined> {
  try {
    return await parse();
  } catch (error) {
    if ((error as Error).name !== name) throw error;
    return undefined;
  }
}
