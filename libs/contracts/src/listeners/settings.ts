import { z } from 'zod';
import { withShorthand } from '../basics/shorthand.ts';
import { secretsNamedIn } from '../triggers/references.ts';

const plain = (text: string) => text.toLowerCase().replace(/[\s_'’-]/g, '');

/** One of the keys of `labels`, which may also be given by a label, and in any case with any separators. */
export function choiceOf<const Value extends string>(labels: Record<Value, string[]>) {
  const values = Object.keys(labels) as Value[];
  const valueOf = (given: unknown) =>
    values.find((value) => typeof given === 'string' && [value, ...labels[value]].map(plain).includes(plain(given)));
  const otherSpellings = Object.values<string[]>(labels).flat();
  return withShorthand({ ignoresCase: true, otherSpellings }, (given) => valueOf(given) ?? given, z.enum(values));
}

/** Text that the trigger's output repeats. */
export const shownText = z
  .string()
  .min(1)
  .max(4096)
  .refine(
    (text) => secretsNamedIn(text).length === 0,
    'Cannot use a secret, because its value shows in runs. Use {{ vars.NAME }}.',
  );

const WEEK_SECONDS = 7 * 86_400;

export const pollIntervalSchema = (defaultSeconds: number) =>
  z.number().min(1).max(WEEK_SECONDS).default(defaultSeconds).describe('The pause between two polls.');
