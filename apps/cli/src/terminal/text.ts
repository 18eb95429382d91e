import widthOf from 'fast-string-width';
import { printable } from './printable.ts';

type Cell = string | number | null | undefined;
export type Columns<Item> = Record<string, (item: Item) => Cell>;

/** Rows of cells as lines, with the columns lined up. */
export function aligned(rows: readonly Cell[][]): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell ?? '-'))));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, widthOf(cell))));
  const padded = (cell: string, at: number) => cell + ' '.repeat((widths[at] ?? 0) - widthOf(cell));
  return cells.map((row) => row.map(padded).join('  ').trimEnd());
}

export function table<Item>(items: readonly Item[], columns: Columns<Item>): string[] {
  return aligned([Object.keys(columns), ...items.map((item) => Object.values(columns).map((cell) => cell(item)))]);
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
