import pg from 'pg';
import { connectionDefaults, type DatabaseOptions } from '../database/connect.ts';
import { isOutage } from '../database/outage.ts';
import type { AppendStatements } from './append-statement.ts';
import type { Append } from './append.ts';

/** Fewer lanes make larger batches. The second keeps a huge append, or a wait for a lock, from stopping all others. */
const LANES = 2;
const BATCH_APPENDS = 256;
const BATCH_BYTES = 4 * 1024 * 1024;

interface Waiting extends PromiseWithResolvers<boolean> {
  append: Append;
  stream: string;
}

const sizeOf = ({ events }: Append) => events.reduce((sum, { data }) => sum + data.length, 0);

/** Lets concurrent appends share a commit. A lone append waits for no timer, only for the end of the current tick. */
export class GroupCommit {
  private readonly pool: pg.Pool;
  private readonly lanes = new Set<Promise<void>>();
  private waiting: Waiting[] = [];
  private isScheduled = false;

  constructor(
    private readonly statements: AppendStatements,
    { url, logger }: DatabaseOptions,
  ) {
    this.pool = new pg.Pool({
      ...connectionDefaults,
      connectionString: url,
      application_name: 'warren-append',
      max: LANES,
      idleTimeoutMillis: 0,
      query_timeout: 30_000,
      // The plan is made once, perhaps while the tables are empty, and must stay right when they are not.
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool awaits it; its typings lag
      onConnect: (client) =>
        client.query('SET enable_seqscan = off; SET plan_cache_mode = force_generic_plan; SET jit = off'),
    });
    this.pool.on('error', (err) => {
      if (!this.pool.ending) logger.warn({ err }, 'An idle database connection was lost');
    });
  }

  write(append: Append): Promise<boolean> {
    const entry = { append, stream: append.streamType + append.streamId, ...Promise.withResolvers<boolean>() };
    this.waiting.push(entry);
    this.schedule();
    return entry.promise;
  }

  async close(): Promise<void> {
    await Promise.allSettled([...this.waiting.map(({ promise }) => promise), ...this.lanes]);
    await this.pool.end();
  }

  private schedule(): void {
    if (this.isScheduled || this.waiting.length === 0 || this.lanes.size === LANES) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      const lane = this.flush(this.takeBatch()).finally(() => {
        this.lanes.delete(lane);
        this.schedule();
      });
      this.lanes.add(lane);
      this.schedule();
    });
  }

  private takeBatch(): Waiting[] {
    const batch = new Map<string, Waiting>();
    let bytes = 0;
    this.waiting = this.waiting.filter((entry) => {
      if (batch.size === BATCH_APPENDS || bytes > BATCH_BYTES || batch.has(entry.stream)) return true;
      batch.set(entry.stream, entry);
      bytes += sizeOf(entry.append);
      return false;
    });
    // Every replica takes its locks in the same order, so two batches cannot deadlock.
    return [...batch.values()].sort((a, b) => (a.stream < b.stream ? -1 : 1));
  }

  private async flush(batch: Waiting[]): Promise<void> {
    try {
      const { rows } = await this.pool.query<{ append: number }>(
        this.statements.for(batch.map(({ append }) => append)),
      );
      const won = new Set(rows.map(({ append }) => append));
      batch.forEach(({ resolve }, at) => resolve(won.has(at)));
    } catch (error) {
      // After an outage the batch may have been stored, so writing it again would report false conflicts.
      if (batch.length === 1 || isOutage(error)) for (const { reject } of batch) reject(error);
      else for (const entry of batch) await this.flush([entry]);
    }
  }
}
