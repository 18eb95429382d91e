import { type Json, limits, pastingFix } from '@warren/contracts';
import { type Document, isAlias, isMap, isScalar, isSeq, LineCounter, type Node, parseDocument } from 'yaml';
import type { Path } from '../templates/settings-template.ts';
import { Faults, type Place } from './faults.ts';
import { keyOf, YamlValues } from './yaml-values.ts';

export interface YamlFile {
  /** Without a byte order mark, and with plain line ends. */
  text: string;
  /** Unset if the text is not valid YAML or JSON. */
  value?: Json;
  faults: Faults;
  /** Where in `text` the value at `path` is written. */
  spanOf: (path: Path) => [start: number, end: number] | undefined;
}

const explanations: Record<string, [message: string | undefined, fix: string] | undefined> = {
  MULTIPLE_DOCS: ['The file holds several documents.', 'Give each workflow a file of its own.'],
  TAB_AS_INDENT: [undefined, 'Indent with spaces.'],
  BAD_INDENT: [undefined, 'Check the indentation, and that every bracket is closed.'],
  BLOCK_AS_IMPLICIT_KEY: [undefined, 'Put a value that holds ": " in quotes.'],
  UNEXPECTED_TOKEN: ['Unexpected text.', 'Put a value that starts with {{ in quotes.'],
  BAD_DQ_ESCAPE: ['Unknown escape in double quotes.', 'Use single quotes, or double the backslash.'],
  TAG_RESOLVE_FAILED: ['Unknown YAML tag.', 'Put a value that starts with ! in quotes.'],
  RESOURCE_EXHAUSTION: [`The file nests deeper than the limit of ${limits.jsonDepth} levels.`, 'Flatten it.'],
};

/** The node at `path` and its key, or else the nearest ones above. */
function find(document: Document, path: Path): { node?: Node; key?: Node; isExact: boolean } {
  let [node, key]: (Node | undefined)[] = [document.contents ?? undefined];
  for (const step of path) {
    const parent: Node | undefined = isAlias(node) ? node.resolve(document) : node;
    const pair = isMap(parent)
      ? parent.items.find((item) => isScalar(item.key) && keyOf(item.key) === step)
      : undefined;
    const child = (isSeq(parent) ? parent.items[Number(step)] : pair?.value) as Node | undefined;
    if (!child) return { node, key, isExact: false };
    [node, key] = [child, pair?.key as Node | undefined];
  }
  return { node, key, isExact: true };
}

/** Reads YAML, of which JSON is a part, and keeps track of where each value stands. */
export function readYaml(source: string): YamlFile {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const lineCounter = new LineCounter();
  // A pretty error would quote the line, which may hold a secret.
  // A closing `---` opens a document with nothing in it.
  const document = parseDocument(text.trimEnd().endsWith('\n---') ? text.trimEnd().slice(0, -3) : text, {
    lineCounter,
    prettyErrors: false,
    intAsBigInt: true,
    uniqueKeys: false,
    schema: 'core',
    resolveKnownTags: false,
  });
  const placeAt = (offset = 0): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { line: Math.max(line, 1), column: Math.max(col, 1) };
  };
  const faults = new Faults((path) => {
    const { node, key } = find(document, path);
    return placeAt((key ?? node)?.range?.[0]);
  });
  const spanOf: YamlFile['spanOf'] = (path) => {
    const { node, isExact } = find(document, path);
    const range = isExact ? (isAlias(node) ? node.resolve(document) : node)?.range : undefined;
    return range ? [range[0], range[1]] : undefined;
  };

  const errors = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  // One slip makes several errors on its line.
  for (const [error] of Map.groupBy(errors, ({ pos }) => placeAt(pos[0]).line).values()) {
    if (!error) continue;
    const [message = `${error.message}.`, fix] = explanations[error.code] ?? [];
    const place = placeAt(error.pos[0]);
    const { line = 1 } = place;
    const pasted = pastingFix(text.slice(lineCounter.lineStarts[line - 1], lineCounter.lineStarts[line]));
    faults.add([], message, pasted ?? (/^\s*\{/.test(text) ? 'Check the commas, quotes and brackets.' : fix), place);
  }
  if (errors.length > 0) return { text, faults, spanOf };
  const values = new YamlValues((node, path, message, fix) => faults.add(path, message, fix, placeAt(node.range?.[0])));
  return { text, value: values.read(document.contents), faults, spanOf };
}
