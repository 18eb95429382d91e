import { Argument, Option } from '@commander-js/extra-typings';
import { UsageError } from '../failure.ts';
import { environmentName } from '../input/arguments.ts';
import { readText, STDIN } from '../input/read.ts';

export const nameArgument = () => new Argument('<name>', 'letters, digits and underscores').argParser(environmentName);
export const fileOption = () => new Option('--file <file>', 'read the value from this file');
export const rawOption = () =>
  new Option('--raw', 'keep a file or standard input exactly, with its line endings and its last newline');

interface Source {
  value: string | undefined;
  file?: string;
  raw?: boolean;
}

/** The argument, else the file, else standard input. `echo` and editors add a last newline, which is dropped. */
export async function readValue({ value, file, raw }: Source, maxBytes: number): Promise<string> {
  if (value !== undefined && file !== undefined) throw new UsageError('Give a value or --file, not both.');
  if (value !== undefined && value !== STDIN) return value;
  const text = await readText(file ?? STDIN, maxBytes, { raw });
  return raw ? text : text.replace(/\n$/, '');
}
