import { createDatabase } from '@warren/testing';
import { fuzz } from '@warren/testing/fuzz';
import fc from 'fast-check';
import pg from 'pg';
import { readerOf } from './values.ts';

const [TIMESTAMPTZ, TEXT_ARRAY] = [1184, 1009];

let database, client;
beforeAll(async () => {
  database = await createDatabase();
  client = new pg.Client(database.url);
  await client.connect();
});
afterAll(() => client.end().then(() => database.drop()));

it('reads any instant as PostgreSQL writes it in any zone', () => {
  const instants = fc.date({ min: new Date('0002-01-01'), max: new Date('9998-01-01'), noInvalidDate: true });
  const zones = fc.constantFrom('UTC', 'Asia/Kathmandu', 'America/St_Johns', 'Africa/Monrovia', 'Pacific/Kiritimati');
  return fuzz(
    fc.tuple(instants, zones),
    async ([instant, zone]) => {
      const sql = `SELECT set_config('TimeZone', $2, true), $1::timestamptz::text AS written`;
      const { rows } = await client.query(sql, [instant.toISOString(), zone]);
      expect(new Date(readerOf(TIMESTAMPTZ)(rows[0].written))).toEqual(instant);
    },
    50,
  );
});

it('reads any array of texts as PostgreSQL writes it', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'{}",\\ \né=[', 'NULL'), maxLength: 4 });
  return fuzz(
    fc.array(fc.option(texts), { maxLength: 4 }),
    async (values) => {
      const { rows } = await client.query('SELECT $1::text[]::text AS written', [values]);
      expect(readerOf(TEXT_ARRAY)(rows[0].written)).toEqual(values);
    },
    50,
  );
});
