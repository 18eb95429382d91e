import type { EntityManager } from 'typeorm';
import { decodeEvent, type StoredEvent, storedEventColumns } from '../streams/stored-event.ts';
import { advance, type AnyStreamType, emptyStream } from '../streams/stream-type.ts';
import type { RowChange } from './row-change.ts';
import type { RowWriters } from './row-writer.ts';

const EVENTS_PER_FETCH = 100;
const ROWS_PER_WRITE = 500;

async function* wholeStreams(manager: EntityManager, schema: string, type: AnyStreamType) {
  await manager.query(
    `DECLARE replay NO SCROLL CURSOR FOR SELECT stream_id AS id, ${storedEventColumns} FROM ${schema}.events
     WHERE stream_type = $1 ORDER BY stream_id, version`,
    [type.name],
  );
  let stream: { id: string; events: unknown[] } | undefined;
  for (;;) {
    const rows = await manager.query<(StoredEvent & { id: string })[]>(`FETCH ${EVENTS_PER_FETCH} FROM replay`);
    if (rows.length === 0) break;
    for (const row of rows) {
      if (stream && stream.id !== row.id) yield stream;
      if (stream?.id !== row.id) stream = { id: row.id, events: [] };
      stream.events.push(decodeEvent(type, row));
    }
  }
  if (stream) yield stream;
  await manager.query('CLOSE replay');
}

async function writeRows(manager: EntityManager, writers: RowWriters, changes: RowChange[]): Promise<void> {
  // The tables were emptied, so there is nothing to remove.
  const puts = changes.filter((change) => change.action === 'put');
  for (const [writer, group] of Map.groupBy(puts, (change) => writers.of(change))) {
    await manager.query(writer.statement(`${writer.recordset('$1')} AS given`), [
      writer.encode(group.map(({ row }) => row)),
    ]);
  }
}

/**
 * Makes every read model again from the streams, and resolves to the number of streams of each type.
 * Run it in a transaction: readers see the old rows until it commits, and appends wait for it.
 */
export async function rebuildReadModels(
  manager: EntityManager,
  schema: string,
  types: AnyStreamType[],
  writers: RowWriters,
): Promise<Record<string, number>> {
  await manager.query(`LOCK ${schema}.events IN SHARE ROW EXCLUSIVE MODE`);
  for (const table of new Set(types.flatMap((type) => type.readModels))) {
    await manager.query(`DELETE FROM ${writers.of({ table, action: 'remove' }).table}`);
  }
  const replayed: Record<string, number> = {};
  for (const type of types) {
    const rows: RowChange[] = [];
    let count = 0;
    for await (const { id, events } of wholeStreams(manager, schema, type)) {
      count++;
      for (const row of type.project(advance(type, emptyStream(type, id), events))) rows.push(row);
      if (rows.length >= ROWS_PER_WRITE) await writeRows(manager, writers, rows.splice(0));
    }
    await writeRows(manager, writers, rows);
    replayed[type.name] = count;
  }
  return replayed;
}
