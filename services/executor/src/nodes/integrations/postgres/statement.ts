import type { Json, JsonObject } from '@warren/contracts';
import pg from 'pg';
import { StepFailure } from '../../../steps/step-failure.ts';
import { checkedSize } from '../../../steps/value-size.ts';
import { integrationLimits } from '../limits.ts';
import { readerOf, toParameter } from './values.ts';

export interface Statement {
  query: string;
  parameters: Json[];
}

type Row = (string | null)[];

/** Asks the server what type it expects at each of `$1`, `$2`, …. */
function parameterTypes(client: pg.Client, text: string): Promise<number[]> {
  return new Promise((resolve, reject) => {
    let types: number[] = [];
    client.query({
      submit(connection: pg.Connection) {
        connection.once('parameterDescription', ({ dataTypeIDs }: { dataTypeIDs: number[] }) => (types = dataTypeIDs));
        connection.parse({ name: '', text, types: [] }, true);
        connection.describe({ type: 'S' }, true);
        connection.sync();
      },
      handleRowDescription: () => undefined,
      handleReadyForQuery: () => resolve(types),
      handleError: reject,
    });
  });
}

function fetchRows(client: pg.Client, text: string, values: unknown[]): Promise<pg.QueryResult<Row>> {
  const most = integrationLimits.resultRows;
  // The extended protocol takes one statement and no more, with or without parameters.
  const options = { text, values, queryMode: 'extended', rowMode: 'array', types: { getTypeParser: () => String } };
  return new Promise((resolve, reject) => {
    const rows: Row[] = [];
    client
      .query(new pg.Query<Row>(options))
      .on('row', (row) => {
        if (rows.length < most) rows.push(row);
        else reject(new StepFailure('LimitExceeded', `The result has more rows than the limit of ${most}.`));
      })
      .on('end', (result) => resolve({ ...(result as pg.QueryResult<Row>), rows }))
      .on('error', reject);
  });
}

/** A second `id` becomes `id_2`, so that no value is lost. */
function columnsOf(fields: pg.FieldDef[]) {
  const given = new Set(fields.map(({ name }) => name));
  const taken = new Set<string>();
  return fields.map((field) => {
    let { name } = field;
    for (let count = 2; taken.has(name) || (name !== field.name && given.has(name)); count++)
      name = `${field.name}_${count}`;
    taken.add(name);
    return { name, read: readerOf(field.dataTypeID) };
  });
}

function toObjects({ fields, rows }: pg.QueryResult<Row>): JsonObject[] {
  const columns = columnsOf(fields);
  try {
    return rows.map((row) =>
      Object.fromEntries(
        columns.map(({ name, read }, at) => [name, typeof row[at] === 'string' ? read(row[at]) : null]),
      ),
    );
  } catch (error) {
    throw new StepFailure('LimitExceeded', `A value in the result cannot be read: ${(error as Error).message}.`);
  }
}

export async function runStatement(client: pg.Client, { query, parameters }: Statement): Promise<JsonObject> {
  const types = parameters.some(Array.isArray) ? await parameterTypes(client, query) : [];
  const result = await fetchRows(
    client,
    query,
    parameters.map((value, at) => toParameter(value, at, types[at])),
  );
  const output = { rows: toObjects(result), rowCount: result.rowCount ?? result.rows.length };
  // Here, while a failure still undoes the statement.
  checkedSize(output);
  return output;
}
