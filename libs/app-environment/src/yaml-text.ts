import { type Fault, pastingFix } from '@warren/contracts';
import { type Document, isNode, LineCounter, parseAllDocuments, type Scalar, visit } from 'yaml';
import { plainText } from './text.ts';

export type Path = readonly (string | number)[];

export interface YamlText {
  /** Mappings, lists and strings. Unset for an empty file, and for one with faults. */
  value?: unknown;
  faults: Fault[];
  /** The line of the value at `path`, or of the nearest one above it. */
  placeOf: (path: Path) => Pick<Fault, 'line'>;
}

// The parser's own messages may quote the text, which may be a secret.
const FIXES: Partial<Record<string, string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  DUPLICATE_KEY: 'A key is given twice. Check the indentation, and the dash before each variable.',
  BAD_DQ_ESCAPE: 'Use single quotes, or double the backslash.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put a value that holds ": " in quotes.',
  TAG_RESOLVE_FAILED: 'Put a value that starts with ! in quotes.',
  BAD_SCALAR_START: 'Put the value in quotes.',
};
const ANY_FIX = 'Check the indentation, the quotes and the brackets.';
// An unknown tag is only a warning to the parser, which would read `!pa55` as an empty value.
const isFault = ({ name, code, message }: Document['errors'][number]) =>
  name === 'YAMLParseError' || (code === 'TAG_RESOLVE_FAILED' && !message.includes('tag:yaml.org'));

/** Generators write `null` for no value, and as text it would pass for a required secret. */
function emptyIfNull(scalar: Scalar): void {
  if (scalar.type === 'PLAIN' && /^(null|Null|NULL|~)$/.test(scalar.source ?? '')) scalar.value = '';
}

/** Reads YAML without guessing at types. */
export function readYamlText(source: string): YamlText {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number) => Math.max(lineCounter.linePos(offset).line, 1);
  const options = { schema: 'failsafe', merge: true, prettyErrors: false, logLevel: 'error', lineCounter } as const;
  const documents = [...parseAllDocuments(plainText(source), options)];
  const [document, another] = documents.filter(({ contents }) => contents && contents.range[0] < contents.range[1]);

  const placeOf: YamlText['placeOf'] = (path) => {
    const node = document?.getIn(path, true);
    if (isNode(node) && node.range) return { line: lineAt(node.range[0]) };
    return path.length > 0 ? placeOf(path.slice(0, -1)) : {};
  };

  // One slip makes many errors, of which the first is nearest to it.
  const [error] = documents.flatMap(({ errors, warnings }) => [...errors, ...warnings]).filter(isFault);
  const refuse = (fault: Omit<Fault, 'field'>) => ({ faults: [{ field: '', ...fault }], placeOf });
  if (error) {
    const line = lineAt(error.pos[0]);
    const fix = pastingFix(plainText(source).split('\n')[line - 1]) ?? FIXES[error.code] ?? ANY_FIX;
    return refuse({ line, message: 'Is not valid YAML.', fix });
  }
  if (another) return refuse({ line: lineAt(another.range[0]), message: 'A second document starts here.' });
  const scalars: Scalar[] = [];
  if (document) visit(document, { Scalar: (_, scalar) => void scalars.push(scalar) });
  const lost = scalars.find(({ anchor, source: written }) => anchor && !written);
  if (lost) {
    const line = lineAt(lost.range?.[0] ?? 0);
    return refuse({ line, message: 'Is an anchor with no value.', fix: 'Put a value that starts with & in quotes.' });
  }
  scalars.forEach(emptyIfNull);
  try {
    return { value: document?.toJS() as unknown, faults: [], placeOf };
  } catch {
    return refuse({
      message: 'An alias has no anchor, or expands too far.',
      fix: 'Put a value that starts with * in quotes.',
    });
  }
}
