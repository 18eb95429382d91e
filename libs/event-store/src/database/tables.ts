import { EntitySchema, type EntitySchemaColumnOptions, type MigrationInterface, type QueryRunner } from 'typeorm';

export type Table<Row extends object = object> = EntitySchema<Row>;
export type AnyTable = EntitySchema;

const snakeCase = (name: string) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** A TypeORM entity whose camelCase properties are snake_case columns. A migration creates the table. */
export function defineTable<Row extends object>(
  name: string,
  columns: Record<keyof Row, EntitySchemaColumnOptions>,
): Table<Row> {
  const named = Object.entries<EntitySchemaColumnOptions>(columns).map(([property, column]) => [
    property,
    { name: snakeCase(property), ...column },
  ]);
  return new EntitySchema<Row>({ name, tableName: name, columns: Object.fromEntries(named) as typeof columns });
}

export type Migration = new () => MigrationInterface;

/**
 * A TypeORM migration that runs `sql` with the service's schema as the search path.
 * `writtenAt` (`YYYY-MM-DDTHH:MMZ`) orders it. Once released, neither it, `name` nor `sql` may change.
 */
export function sqlMigration(name: string, writtenAt: string, sql: string): Migration {
  return class implements MigrationInterface {
    readonly name = `${name}${Date.parse(writtenAt)}`;

    async up(runner: QueryRunner) {
      await runner.query(sql);
    }

    down(): never {
      throw new Error('Migrations only go forward. To go back, restore a backup.');
    }
  };
}
