import { diffArrays } from 'diff';

const ALIGN_MS = 200;

/** For each line of `base` that `other` has too, its place there. */
function placesIn(base: string[], other: string[]): Map<number, number> {
  const places = new Map<number, number>();
  let [here, there] = [0, 0];
  for (const { added, removed, count } of diffArrays(base, other, { timeout: ALIGN_MS }) ?? []) {
    if (!added && !removed) for (let n = 0; n < count; n++) places.set(here + n, there + n);
    if (!added) here += count;
    if (!removed) there += count;
  }
  return places;
}

const withoutSpacing = (line: string) => line.replace(/(?<=\S)\s+/g, '');

function merged(written: string[], before: string[], after: string[]): string[] {
  const extra = after.length - before.length;
  if (extra >= 0 && before.every((line, at) => line === after[at])) return [...written, ...after.slice(before.length)];
  if (extra > 0 && before.every((line, at) => line === after[extra + at]))
    return [...after.slice(0, extra), ...written];
  // The print puts a blank line above a closing comment.
  return before.at(-1) === '' && after.at(-1) === '' && written.at(-1) !== '' ? after.slice(0, -1) : after;
}

/**
 * A printed document has lost its author's spacing and line breaks. This takes from the print only the lines in which
 * `after` an edit differs from `before` it, and the rest from what was `written`.
 */
export function keepLayout(texts: { written: string; before: string; after: string }): string {
  const linesOf = (text: string) => text.replace(/\n$/, '').split('\n');
  const [written, before, after] = [linesOf(texts.written), linesOf(texts.before), linesOf(texts.after)];
  const inWritten = placesIn(before.map(withoutSpacing), written.map(withoutSpacing));
  const inAfter = placesIn(before, after);
  const parts: string[][] = [];
  let from = { written: 0, before: 0, after: 0 };
  for (const [line, wrote] of inWritten) {
    const kept = inAfter.get(line);
    if (kept === undefined) continue;
    parts.push(
      merged(written.slice(from.written, wrote), before.slice(from.before, line), after.slice(from.after, kept)),
      written.slice(wrote, wrote + 1),
    );
    from = { written: wrote + 1, before: line + 1, after: kept + 1 };
  }
  parts.push(merged(written.slice(from.written), before.slice(from.before), after.slice(from.after)));
  return `${parts.flat().join('\n')}\n`;
}
