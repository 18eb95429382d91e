import pg from 'pg';
import type { DataSource } from 'typeorm';
import type { AnyTable } from '../database/tables.ts';
import type { RowChange } from './row-change.ts';

/** PostgreSQL's text cannot hold these. A read model is only for looking things up: the event keeps the true value. */
const storable = (value: unknown) =>
  typeof value === 'string' ? value.toWellFormed().replaceAll('\0', '\uFFFD') : value;

/** The SQL that puts or removes many rows of one read model at once. */
export class RowWriter {
  readonly table: string;
  private readonly columns: { property: string; name: string; quoted: string; isPrimary: boolean }[];

  constructor(
    database: DataSource,
    table: AnyTable,
    readonly action: RowChange['action'],
  ) {
    const metadata = database.getMetadata(table);
    this.table = metadata.tablePath.split('.').map(pg.escapeIdentifier).join('.');
    this.columns = metadata.columns.map(({ propertyName, databaseName, isPrimary }) => ({
      property: propertyName,
      name: databaseName,
      quoted: pg.escapeIdentifier(databaseName),
      isPrimary,
    }));
  }

  /** The parameter that `recordset` reads. */
  encode(rows: object[]): string {
    return JSON.stringify(
      rows.map((row) => {
        const record: Record<string, unknown> = {};
        for (const { property, name } of this.columns)
          record[name] = storable((row as Record<string, unknown>)[property]);
        return record;
      }),
    );
  }

  recordset(parameter: string): string {
    return `json_populate_recordset(NULL::${this.table}, ${parameter})`;
  }

  /** `source` is a FROM item named `given`. */
  statement(source: string, condition = 'true'): string {
    const key = this.columns.filter((column) => column.isPrimary).map((column) => column.quoted);
    if (this.action === 'remove') {
      const sameKey = key.map((column) => `stored.${column} = given.${column}`).join(' AND ');
      return `DELETE FROM ${this.table} AS stored USING ${source} WHERE ${sameKey} AND ${condition}`;
    }
    const all = this.columns.map((column) => column.quoted);
    return `INSERT INTO ${this.table} (${all.join()}) SELECT ${all.join()} FROM ${source} WHERE ${condition}
      ON CONFLICT (${key.join()}) DO UPDATE SET ${all.map((column) => `${column} = excluded.${column}`).join()}`;
  }
}

/** Sorts row changes by the writer that handles them. */
export class RowWriters {
  private readonly writers: Map<AnyTable, Record<RowChange['action'], RowWriter>>;

  constructor(database: DataSource, tables: AnyTable[]) {
    const writersOf = (table: AnyTable) => ({
      put: new RowWriter(database, table, 'put'),
      remove: new RowWriter(database, table, 'remove'),
    });
    this.writers = new Map(tables.map((table) => [table, writersOf(table)]));
  }

  of({ table, action }: Pick<RowChange, 'table' | 'action'>): RowWriter {
    const writers = this.writers.get(table);
    if (!writers) throw new Error(`No stream lists ${table.options.name} under \`readModels\``);
    return writers[action];
  }
}
