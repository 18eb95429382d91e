import { invalidInput, type Page } from '@warren/contracts';
import type { z } from 'zod';

/** The sort key that `toPage` put in a cursor. */
export function readCursor<Key extends z.ZodType>(key: Key, cursor: string | undefined): z.output<Key> | undefined {
  if (!cursor) return undefined;
  try {
    return key.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw invalidInput([{ field: 'cursor', message: 'Not a cursor of this list.', fix: 'Pass the `next` of a page.' }]);
  }
}

/** Takes up to `limit + 1` rows: the extra one only shows that there is another page. */
export function toPage<Row, Item>(
  rows: Row[],
  limit: number,
  { item, sortKey }: { item: (row: Row) => Item; sortKey: (row: Row) => unknown },
): Page<Item> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  return {
    items: rows.slice(0, limit).map(item),
    next: last === undefined ? null : Buffer.from(JSON.stringify(sortKey(last))).toString('base64url'),
  };
}
