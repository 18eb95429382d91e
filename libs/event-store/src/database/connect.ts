import pg from 'pg';
import { DataSource, MigrationExecutor } from 'typeorm';
import type { AnyStreamType } from '../streams/stream-type.ts';
import { refuseNewerFormat } from './data-format.ts';
import { eventStoreMigrations } from './migrations.ts';
import type { AnyTable, Migration } from './tables.ts';

/** All that one service keeps, in a schema of its own. */
export interface Storage {
  schema: string;
  streams: AnyStreamType[];
  /** Tables beside the streams' read models. `rebuild` leaves them alone. */
  tables?: AnyTable[];
  migrations: Migration[];
}

export interface StoreLogger {
  warn(fields: object, message: string): void;
}

export interface DatabaseOptions {
  url: string;
  poolSize?: number;
  logger: StoreLogger;
}

/**
 * The pool stops listening for a client's errors a moment before TypeORM starts to. One that nobody hears ends the
 * process. Ignoring it loses nothing, since the next query on that client fails too.
 */
class HeardClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super(config);
    this.on('error', () => undefined);
  }
}

export const connectionDefaults = {
  Client: HeardClient,
  connectionTimeoutMillis: 10_000,
  keepAlive: true,
  keepAliveInitialDelayMillis: 5000,
};

async function migrate(database: DataSource, schema: string): Promise<void> {
  await database.transaction(async (manager) => {
    // Replicas start together. The first migrates, and the others wait here and then find nothing to do.
    await manager.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [`warren.migrate.${schema}`]);
    // `IF NOT EXISTS` would still need the right to create schemas, which a service's own role lacks.
    const found = await manager.query<unknown[]>('SELECT FROM pg_namespace WHERE nspname = $1', [schema]);
    if (found.length === 0) await manager.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`);
    await manager.query(`SET LOCAL search_path = ${pg.escapeIdentifier(schema)}`);
    await refuseNewerFormat(manager, schema);
    await new MigrationExecutor(database, manager.queryRunner).executePendingMigrations();
  });
}

/** Connects, and brings the service's schema up to date. */
export async function connect(storage: Storage, { url, poolSize = 10, logger }: DatabaseOptions): Promise<DataSource> {
  const database: DataSource = new DataSource({
    type: 'postgres',
    driver: pg,
    url,
    schema: storage.schema,
    applicationName: `warren-${storage.schema}`,
    entities: [...storage.streams.flatMap((stream) => stream.readModels), ...(storage.tables ?? [])],
    migrations: [...eventStoreMigrations, ...storage.migrations],
    installExtensions: false,
    poolSize,
    extra: connectionDefaults,
    // A connection may outlive the pool by a moment, and is then no loss.
    poolErrorHandler(err: unknown) {
      if (database.isInitialized) logger.warn({ err }, 'An idle database connection was lost');
    },
  });
  await database.initialize();
  try {
    await migrate(database, storage.schema);
    return database;
  } catch (error) {
    await database.destroy();
    throw error;
  }
}
