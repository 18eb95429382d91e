import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { type LocalPostgres, startLocalPostgres } from '@warren/local-postgres';
import { startTcpProxy, type TcpProxy } from '@warren/testing';
import pg from 'pg';

/** A PostgreSQL of the run's own. Warren reaches it through `line`, and the checks go round that. */
export class Database {
  /** The database that `url` and `query` use. */
  name = 'postgres';
  private pool?: pg.Pool;

  private constructor(
    private readonly dataDir: string,
    private server: LocalPostgres,
    readonly line: TcpProxy,
  ) {}

  static async start(dataDir: string): Promise<Database> {
    const server = await startLocalPostgres({ dataDir });
    return new Database(dataDir, server, await startTcpProxy(server.url));
  }

  get url(): string {
    return new URL(`/${this.name}`, this.server.url).href;
  }

  async query<Row extends pg.QueryResultRow>(sql: string, values?: unknown[]): Promise<Row[]> {
    this.pool ??= new pg.Pool({ connectionString: this.url, max: 4 }).on('error', () => undefined);
    return (await this.pool.query<Row>(sql, values)).rows;
  }

  async restart({ cleanly }: { cleanly: boolean }): Promise<void> {
    if (!cleanly) {
      const pid = parseInt(await readFile(path.join(this.dataDir, 'postgres/data/postmaster.pid'), 'utf8'), 10);
      process.kill(pid, 'SIGKILL');
      await this.server.crashed;
    }
    await this.server.stop();
    this.server = await startLocalPostgres({ dataDir: this.dataDir });
    this.line.retarget(Number(new URL(this.server.url).port));
    await this.disconnect();
  }

  async disconnect(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.end();
  }

  async stop(): Promise<void> {
    await this.disconnect();
    await this.line.close();
    await this.server.stop();
  }
}
