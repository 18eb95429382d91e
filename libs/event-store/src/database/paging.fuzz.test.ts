import { idSchema, instantSchema, labelSchema } from '@warren/contracts';
import { createDatabase } from '@warren/testing';
import { fuzz, mutationsOf, unlessRefused } from '@warren/testing/fuzz';
import fc from 'fast-check';
import pg from 'pg';
import { z } from 'zod';
import { readCursor, toPage } from './paging.ts';

const ID = '018f3c1e-7b5a-7c3d-8e9f-0a1b2c3d4e5f';
const key = z.tuple([instantSchema, idSchema, labelSchema(200)]);

let database, client;
beforeAll(async () => {
  database = await createDatabase();
  client = new pg.Client(database.url);
  await client.connect();
});
afterAll(() => client.end().then(() => database.drop()));

it('refuses a forged cursor, or gives a key that PostgreSQL takes and that makes the same cursor again', () => {
  const samples = ['2027-02-28T23:59:59.000Z', '0001-01-01T00:00:00Z'].map((at) => JSON.stringify([at, ID, 'a name']));
  const years = fc.constantFrom('0000', '0001', '9999').map((year) => samples[0].replace('2027', year));
  return fuzz(fc.oneof(mutationsOf(samples, ['\\u0000', '\\ud800']), years), async (text) => {
    const read = await unlessRefused('Refusal', () => readCursor(key, Buffer.from(text).toString('base64url')));
    if (!read) return;
    await client.query('SELECT $1::timestamptz, $2::uuid, $3::text', read);
    expect(readCursor(key, toPage([read, read], 1, { item: String, sortKey: (row) => row }).next)).toEqual(read);
  });
});
