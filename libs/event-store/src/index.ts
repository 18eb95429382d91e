export type { Storage } from './database/connect.ts';
export { eventStoreMigrations } from './database/migrations.ts';
export { isOutage, isUniqueViolation } from './database/outage.ts';
export { readCursor, toPage } from './database/paging.ts';
export { defineTable, sqlMigration, type Table } from './database/tables.ts';
export { EventStore, type EventStoreOptions } from './event-store.ts';
export { outboxAgeQuery } from './outbox/age.ts';
export { outgoing, type Outgoing } from './outbox/outgoing.ts';
export { type ReceiptSource, returnUnreceived } from './outbox/receipts.ts';
export { putRow, removeRow, type RowChange } from './read-models/row-change.ts';
export { repeat, type Repeating } from './repeat.ts';
export {
  advance,
  type Change,
  defineStream,
  emptyStream,
  type Stream,
  type StreamType,
  VersionConflict,
} from './streams/stream-type.ts';
export type { Pruning } from './streams/pruning.ts';
export type { Streams } from './streams/streams.ts';
export type { Transaction } from './streams/transaction.ts';
