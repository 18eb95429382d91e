import type { AnyTable, Table } from '../database/tables.ts';

export interface RowChange {
  action: 'put' | 'remove';
  table: AnyTable;
  row: object;
}

/** Inserts the row, or replaces the one with its primary key. */
export const putRow = <Row extends object>(table: Table<Row>, row: NoInfer<Row>): RowChange => ({
  action: 'put',
  table,
  row,
});

export const removeRow = <Row extends object>(table: Table<Row>, primaryKey: NoInfer<Partial<Row>>): RowChange => ({
  action: 'remove',
  table,
  row: primaryKey,
});
