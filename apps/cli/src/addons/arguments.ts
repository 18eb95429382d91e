import { Argument, Option } from '@commander-js/extra-typings';
import { addonReferenceSchema } from '@warren/contracts';
import { Failure } from '../failure.ts';
import { parsedBy } from '../input/arguments.ts';
import { prompt } from '../input/prompt.ts';

export const addonArgument = () => new Argument('<addon>', 'its id or label').argParser(parsedBy(addonReferenceSchema));
export const yesOption = () => new Option('-y, --yes', 'do not ask first at a terminal');

export const pathOf = (reference: string): string => `/addons/${encodeURIComponent(reference)}`;

export async function confirm(question: string, { yes }: { yes?: true }): Promise<void> {
  if (yes || !process.stdin.isTTY) return;
  if (!/^y(?:es)?$/i.test((await prompt(`${question} [y/N] `)).trim())) throw new Failure('Nothing was changed.');
}
