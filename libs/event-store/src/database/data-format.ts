import type { EntityManager } from 'typeorm';

/**
 * Raise it, with a migration that updates `data_format`, when an older release would misread what this one stores.
 * Other migrations leave it alone, so that an older replica can start during an upgrade.
 */
const DATA_FORMAT = 1;

/** Call it with the schema as the search path, before any migration. */
export async function refuseNewerFormat(manager: EntityManager, schema: string): Promise<void> {
  const tables = await manager.query<unknown[]>(`SELECT WHERE to_regclass('data_format') IS NOT NULL`);
  if (tables.length === 0) return;
  const [stored] = await manager.query<{ version: number }[]>('SELECT version FROM data_format');
  if (!stored || stored.version <= DATA_FORMAT) return;
  throw new Error(
    `A newer release of Warren stored the data of ${schema} in format ${stored.version}, and this one reads up to ` +
      `format ${DATA_FORMAT}. Run that release, or restore a backup from before the upgrade.`,
  );
}
