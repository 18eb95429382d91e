import { environmentNameSchema, idSchema, type Page, type PageQuery } from '@warren/contracts';
import { readCursor, type Table, toPage } from '@warren/event-store';
import { type EntityManager, type FindOptionsOrder, type FindOptionsWhere, LessThan, MoreThan } from 'typeorm';

// Ids are UUIDv7, so their order is that of time.
export const oldestFirst = { column: 'id', key: idSchema, direction: 'ASC' } as const;
export const newestFirst = { column: 'id', key: idSchema, direction: 'DESC' } as const;
export const byName = { column: 'name', key: environmentNameSchema, direction: 'ASC' } as const;
type Order = typeof oldestFirst | typeof newestFirst | typeof byName;

export async function findPage<Row extends object>(
  manager: EntityManager,
  table: Table<Row>,
  { where, order }: { where?: FindOptionsWhere<Row>; order: Order & { column: keyof Row } },
  { limit, cursor }: PageQuery,
): Promise<Page<Row>> {
  const { column, key, direction } = order;
  const last = readCursor(key, cursor);
  const beyond = last && { [column]: direction === 'ASC' ? MoreThan(last) : LessThan(last) };
  const rows = await manager.find(table, {
    where: { ...where, ...beyond } as FindOptionsWhere<Row>,
    order: { [column]: direction } as FindOptionsOrder<Row>,
    take: limit + 1,
  });
  return toPage(rows, limit, { item: (row) => row, sortKey: (row) => row[column] });
}
