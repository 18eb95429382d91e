import pg from 'pg';
import type { DataSource } from 'typeorm';
import { AppendStatements } from './commit/append-statement.ts';
import type { Append } from './commit/append.ts';
import { GroupCommit } from './commit/group-commit.ts';
import { connect, type DatabaseOptions, type Storage } from './database/connect.ts';
import { outboxAgeQuery } from './outbox/age.ts';
import { Outbox, type Publisher } from './outbox/outbox.ts';
import type { ReceiptSource } from './outbox/receipts.ts';
import { rebuildReadModels } from './read-models/rebuild.ts';
import { RowWriters } from './read-models/row-writer.ts';
import { Pruning } from './streams/pruning.ts';
import { Streams } from './streams/streams.ts';
import { Transaction } from './streams/transaction.ts';

export interface EventStoreOptions extends DatabaseOptions {
  /** Without one, messages stay in the outbox for a store that has one. */
  publisher?: Publisher;
  /** For a bus whose confirm does not mean that the consumer has the message. */
  receipts?: ReceiptSource;
}

/** One service's streams, read models and outbox. */
export class EventStore extends Streams {
  private readonly writers: RowWriters;
  private readonly statements: AppendStatements;
  private readonly groupCommit: GroupCommit;
  private readonly outbox?: Outbox;

  static async open(storage: Storage, options: EventStoreOptions): Promise<EventStore> {
    return new EventStore(await connect(storage, options), storage, options);
  }

  constructor(
    private readonly database: DataSource,
    private readonly storage: Storage,
    options: EventStoreOptions,
  ) {
    super(database.manager, pg.escapeIdentifier(storage.schema));
    this.writers = new RowWriters(
      database,
      storage.streams.flatMap((stream) => stream.readModels),
    );
    this.statements = new AppendStatements(this.schema, this.writers);
    this.groupCommit = new GroupCommit(this.statements, options);
    const contracts = storage.streams.flatMap((stream) => stream.publishes ?? []);
    this.outbox =
      options.publisher &&
      new Outbox(database, this.schema, contracts, options.publisher, options.logger, options.receipts);
    this.outbox?.start();
  }

  /** Inside `work`, use only the transaction: the store itself would not see its writes, and may wait for its locks. */
  transaction<Result>(work: (transaction: Transaction) => Promise<Result>): Promise<Result> {
    return this.within(Transaction, work);
  }

  /** One small batch of deletions, as a transaction. */
  prune<Result>(work: (pruning: Pruning) => Promise<Result>): Promise<Result> {
    return this.within(Pruning, async (pruning) => {
      await pruning.begin();
      return work(pruning);
    });
  }

  rebuild(): Promise<Record<string, number>> {
    return this.database.transaction((manager) =>
      rebuildReadModels(manager, this.schema, this.storage.streams, this.writers),
    );
  }

  /** The number of messages that the bus has not confirmed yet. */
  async backlog(): Promise<number> {
    const [row] = await this.manager.query<{ count: string }[]>(`SELECT count(*) FROM ${this.schema}.outbox`);
    return Number(row?.count);
  }

  /** How long the oldest message has waited, for the bus or for its receipt. */
  async backlogAgeSeconds(): Promise<number> {
    const [row] = await this.manager.query<{ seconds: number }[]>(outboxAgeQuery(this.storage.schema));
    return row?.seconds ?? 0;
  }

  async close(): Promise<void> {
    await this.groupCommit.close();
    await this.outbox?.stop();
    await this.database.destroy();
  }

  protected async write(append: Append): Promise<boolean> {
    const won = await this.groupCommit.write(append);
    if (won) this.outbox?.send(append.messages);
    return won;
  }

  private async within<Kind extends Transaction, Result>(
    kind: new (...parts: ConstructorParameters<typeof Transaction>) => Kind,
    work: (transaction: Kind) => Promise<Result>,
  ): Promise<Result> {
    const { result, appended } = await this.database.transaction(async (manager) => {
      const transaction = new kind(manager, this.schema, this.statements);
      return { result: await work(transaction), appended: transaction.appended };
    });
    this.outbox?.send(appended.flatMap(({ messages }) => messages));
    return result;
  }
}
