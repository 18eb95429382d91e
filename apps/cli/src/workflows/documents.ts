// YAML forbids these two markers at the start of a line inside any value, so finding them needs no parser.
const START = /^---(?=\s|$)/;
const END = /^\.\.\.(?=\s|$)/;
const BARE_START = /^---\s*$/;
const NO_CONTENT = /^(%.*|(---|\.\.\.)?\s*(#.*)?)\n?$/s;

export interface Document {
  source: string;
  /** How many lines of the file come before it. */
  offset: number;
}

const linesOf = (text: string) => text.split(/(?<=\n)/);

/** The workflows of a file that holds several. A file with one, or with none, comes back whole. */
export function splitDocuments(text: string): Document[] {
  const documents: Document[] = [];
  let current = { source: '', offset: 0, hasStart: false, hasContent: false };
  const finish = (offset: number) => {
    if (current.hasContent) documents.push({ source: current.source, offset: current.offset });
    current = { source: '', offset, hasStart: false, hasContent: false };
  };
  for (const [at, line] of linesOf(text).entries()) {
    const startsAnother = START.test(line) && (current.hasContent || current.hasStart);
    if (END.test(line) || (startsAnother && BARE_START.test(line))) {
      finish(at + 1);
      continue;
    }
    if (startsAnother) finish(at);
    current.source += line;
    current.hasStart ||= START.test(line);
    current.hasContent ||= !NO_CONTENT.test(line);
  }
  finish(0);
  return documents.length > 1 ? documents : [{ source: text, offset: 0 }];
}

/** The reverse of `splitDocuments`. */
export function joinDocuments(sources: readonly string[]): string {
  // A document with a start marker of its own may have directives above it, which only an end marker can precede.
  const separator = (source: string) => (linesOf(source).some((line) => START.test(line)) ? '...\n' : '---\n');
  return sources
    .map((source, at) => (at > 0 ? separator(source) : '') + (source.endsWith('\n') ? source : `${source}\n`))
    .join('');
}
