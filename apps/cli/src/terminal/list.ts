import { Option } from '@commander-js/extra-typings';
import type { Page } from '@warren/contracts';
import { positiveInteger } from '../input/arguments.ts';
import { output } from './output.ts';
import { type Columns, table } from './text.ts';

/** For lists that grow without end. The others are always shown whole. */
export const limitOption = () =>
  new Option('-n, --limit <count>', 'show at most this many').argParser(positiveInteger).default(100);
export const allOption = () => new Option('--all', 'show every one').conflicts('limit');

export function printList<Item>(page: Page<Item>, plural: string, columns: Columns<Item>): void {
  const { items, next } = page;
  output.result(page, items.length === 0 ? [] : table(items, columns));
  if (items.length === 0) output.note(`No ${plural}.`);
  if (next !== null) output.note(`There are more ${plural}. Raise --limit, or pass --all.`);
}
