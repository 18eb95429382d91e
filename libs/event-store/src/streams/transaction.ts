import type { EntityManager } from 'typeorm';
import type { AppendStatements } from '../commit/append-statement.ts';
import type { Append } from '../commit/append.ts';
import type { AnyStreamType } from './stream-type.ts';
import { Streams } from './streams.ts';

/** For work that spans several streams, or a stream and a table that is no read model. */
export class Transaction extends Streams {
  readonly appended: Append[] = [];

  constructor(
    manager: EntityManager,
    schema: string,
    private readonly statements: AppendStatements,
  ) {
    super(manager, schema);
  }

  /** Waits until no other transaction of this service holds `name`, and holds it to the end of this one. */
  async lock(name: string): Promise<void> {
    await this.manager.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [`${this.schema}.${name}`]);
  }

  /** Waits for a batch of pruning that is under way, and lets none begin before this transaction ends. */
  excludePruning(): Promise<void> {
    return this.lock('pruning');
  }

  /** Keeps one stream from being pruned before this transaction ends. It is false if the stream is gone. */
  async keep(type: AnyStreamType, id: string): Promise<boolean> {
    const last = await this.manager.query<unknown[]>(
      `SELECT FROM ${this.schema}.events WHERE stream_type = $1 AND stream_id = $2
       ORDER BY version DESC LIMIT 1 FOR KEY SHARE`,
      [type.name, id],
    );
    return last.length > 0;
  }

  protected async write(append: Append): Promise<boolean> {
    const { text, values } = this.statements.for([append]);
    const won = (await this.manager.query<unknown[]>(text, values)).length > 0;
    if (won) this.appended.push(append);
    return won;
  }
}
