import type { Fault } from '@warren/contracts';
import { nameFault } from './names.ts';
import { plainText } from './text.ts';

export const DOTENV_FILE = '.env';

export interface DotenvFile {
  values: Record<string, string>;
  /** Like the faults, each has its line, and never holds a value. */
  warnings: Fault[];
  faults: Fault[];
}

interface Value {
  value: string;
  /** Where its last line ends. */
  end: number;
  warning?: Pick<Fault, 'message' | 'fix'>;
}

const endOfLine = (text: string, from: number) => (text.includes('\n', from) ? text.indexOf('\n', from) : text.length);
const isBlankOrComment = (text: string) => /^\s*(#|$)/.test(text);

function unquoted(text: string, start: number): Value {
  const end = endOfLine(text, start);
  const [written = ''] = text.slice(start, end).split(/\s#/, 1);
  const value = written.trim();
  if (!value.includes('#')) return { value, end };
  const message = 'The # is kept as part of the value, but parsers differ: some start a comment there.';
  return { value, end, warning: { message, fix: 'Put the value in quotes.' } };
}

/** `start` is at the opening quote. Unset if nothing closes it. */
function quoted(text: string, start: number): Value | undefined {
  const quote = text.charAt(start);
  const firstLineEnd = endOfLine(text, start);
  const rest = /[^\S\n]*(#[^\n]*)?(?=\n|$)/y;
  for (let at = text.indexOf(quote, start + 1); at >= 0; at = text.indexOf(quote, at + 1)) {
    rest.lastIndex = at + 1;
    const isEscaped = text[at - 1] === '\\';
    // An escaped quote closes only the first line, as in "C:\data\".
    if ((!isEscaped || at + 1 === firstLineEnd) && rest.test(text)) {
      const inner = text.slice(start + 1, at);
      const value = quote === '"' ? inner.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : inner;
      if (quote !== '"' || !/\\["\\]/.test(inner)) return { value, end: rest.lastIndex };
      const message = 'The backslashes are kept, but parsers differ: some read them as escapes.';
      return { value, end: rest.lastIndex, warning: { message, fix: 'Use single quotes.' } };
    }
    // Going on would swallow the variables between a forgotten quote and the next quoted value.
    if (!isEscaped && at > firstLineEnd) return undefined;
  }
  return undefined;
}

function valueAt(text: string, start: number): Value | undefined {
  const offset = text.slice(start, endOfLine(text, start)).search(/\S/);
  return offset >= 0 && /["'`]/.test(text.charAt(start + offset))
    ? quoted(text, start + offset)
    : unquoted(text, start);
}

/**
 * Reads a .env as the dotenv package does, but keeps a `#` that follows no space, and reports the lines that dotenv
 * would drop or misread in silence. Nothing is expanded: `$` is a character like any other.
 */
export function readDotenv(source: string): DotenvFile {
  const text = plainText(source);
  const values = new Map<string, string>();
  const [warnings, faults]: [Fault[], Fault[]] = [[], []];
  for (let start = 0, line = 1; start < text.length;) {
    let end = endOfLine(text, start);
    const written = text.slice(start, end);
    // dotenv takes `NAME: value` too.
    const equals = /^\s*(?:export\s+)?\w+(?=:\s)/.exec(written)?.[0].length ?? written.indexOf('=');
    if (isBlankOrComment(written)) {
      // Nothing to read.
    } else if (equals < 0) {
      faults.push({ field: '', line, message: 'Is not NAME=VALUE.', fix: 'Quote a value that has several lines.' });
    } else {
      const name = written
        .slice(0, equals)
        .trim()
        .replace(/^export\s+/, '');
      const [badName, found] = [nameFault(name), valueAt(text, start + equals + 1)];
      end = found?.end ?? end;
      if (badName) {
        // The padded end of a key whose lines were not quoted looks like a name with no value.
        faults.push({ ...badName, line, ...(/^[A-Za-z\d+/]+==?$/.test(written) && { field: '' }) });
      } else if (found) {
        if (found.warning) warnings.push({ field: name, line, ...found.warning });
        if (values.has(name)) warnings.push({ field: name, line, message: 'Is set again here, and this value wins.' });
        values.set(name, found.value);
      } else {
        faults.push({ field: name, line, message: 'The quote is not closed, or text follows the closing one.' });
      }
    }
    line += text.slice(start, end).split('\n').length;
    start = end + 1;
  }
  return { values: Object.fromEntries(values), warnings, faults };
}
