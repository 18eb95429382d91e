import { OUTBOX_GRACE } from '../outbox/outgoing.ts';
import type { RowWriter, RowWriters } from '../read-models/row-writer.ts';
import type { Append } from './append.ts';

export interface Statement {
  name: string;
  text: string;
  values: unknown[];
}

// A column travels as one parameter with a value on each line. JSON text holds no raw line break, so unlike an array
// literal this needs no escaping on either side.
const lines = (values: (string | number)[]) => values.join('\n');
const column = (parameter: number, type: string) => `string_to_array($${parameter}, E'\\n')::${type}[]`;

const FIRST_ROW_PARAMETER = 14;

/**
 * Many appends in one statement, and so in one round trip and one commit. An append wins if its first event can be
 * inserted. Only then is the rest of it written, so that one conflict leaves the other appends alone.
 * The lock on the event before it keeps the stream from being pruned meanwhile.
 */
function statementText(schema: string, writers: RowWriter[]): string {
  const eventColumns = 'stream_type, stream_id, version, type, schema_version, data';
  const rowWrites = writers.map((writer, at) => {
    const parameter = FIRST_ROW_PARAMETER + 2 * at;
    const source = `ROWS FROM (unnest(${column(parameter, 'int')}), ${writer.recordset(`$${parameter + 1}`)}) AS given (append)`;
    return `, rows_${at} AS (${writer.statement(source, 'given.append IN (SELECT append FROM won)')})`;
  });
  return `
    WITH event AS (
      SELECT * FROM unnest(
        ${column(1, 'int')}, ${column(2, 'bool')}, ${column(3, 'text')}, ${column(4, 'uuid')},
        ${column(5, 'int')}, ${column(6, 'text')}, ${column(7, 'smallint')}, ${column(8, 'text')}
      ) AS event (append, is_first, ${eventColumns})
    ), first_events AS (
      INSERT INTO ${schema}.events (${eventColumns})
      SELECT ${eventColumns} FROM event
      WHERE is_first AND (version = 1 OR (
        SELECT true FROM ${schema}.events AS previous
        WHERE (previous.stream_type, previous.stream_id, previous.version) = (event.stream_type, event.stream_id, event.version - 1)
        FOR KEY SHARE))
      ON CONFLICT DO NOTHING
      RETURNING stream_type, stream_id
    ), won AS (
      SELECT append FROM event WHERE is_first AND (stream_type, stream_id) IN (SELECT * FROM first_events)
    ), other_events AS (
      INSERT INTO ${schema}.events (${eventColumns})
      SELECT ${eventColumns} FROM event WHERE NOT is_first AND append IN (SELECT append FROM won)
    ), messages AS (
      INSERT INTO ${schema}.outbox (id, routing_key, body, request_id, due_at)
      SELECT id, routing_key, body, request_id, now() + ${OUTBOX_GRACE}
      FROM unnest(${column(9, 'int')}, ${column(10, 'uuid')}, ${column(11, 'text')}, ${column(12, 'text')}, $13::text[])
        AS message (append, id, routing_key, body, request_id)
      WHERE append IN (SELECT append FROM won)
    ) ${rowWrites.join('')}
    SELECT append FROM won`;
}

export class AppendStatements {
  private readonly prepared = new Map<string, Omit<Statement, 'values'>>();

  constructor(
    private readonly schema: string,
    private readonly writers: RowWriters,
  ) {}

  /** No two `appends` may be for one stream. The statement returns the index of each one that was stored. */
  for(appends: Append[]): Statement {
    const events = appends.flatMap((of, append) => of.events.map((event, offset) => ({ append, offset, of, event })));
    const messages = appends.flatMap((of, append) => of.messages.map((message) => ({ append, message })));
    const rows = appends.flatMap((of, append) => of.rows.map((change) => ({ append, change })));
    const rowsByWriter = [...Map.groupBy(rows, ({ change }) => this.writers.of(change))];
    return {
      ...this.statementFor(rowsByWriter.map(([writer]) => writer)),
      values: [
        lines(events.map(({ append }) => append)),
        lines(events.map(({ offset }) => (offset === 0 ? 't' : 'f'))),
        lines(events.map(({ of }) => of.streamType)),
        lines(events.map(({ of }) => of.streamId)),
        lines(events.map(({ of, offset }) => of.expectedVersion + offset + 1)),
        lines(events.map(({ event }) => event.type)),
        lines(events.map(({ event }) => event.schemaVersion)),
        lines(events.map(({ event }) => event.data)),
        lines(messages.map(({ append }) => append)),
        lines(messages.map(({ message }) => message.id)),
        lines(messages.map(({ message }) => message.routingKey)),
        lines(messages.map(({ message }) => message.body)),
        messages.map(({ message }) => message.requestId),
        ...rowsByWriter.flatMap(([writer, group]) => [
          lines(group.map(({ append }) => append)),
          writer.encode(group.map(({ change }) => change.row)),
        ]),
      ],
    };
  }

  private statementFor(writers: RowWriter[]): Omit<Statement, 'values'> {
    const key = writers.map(({ table, action }) => action + table).join();
    const statement = this.prepared.get(key) ?? {
      name: `append_${this.prepared.size}`,
      text: statementText(this.schema, writers),
    };
    this.prepared.set(key, statement);
    return statement;
  }
}
