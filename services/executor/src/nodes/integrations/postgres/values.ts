import { integerFrom, type Json, parseUserJson, stringifyJson } from '@warren/contracts';
import pg from 'pg';
import { textOf } from '../../setting-schemas.ts';
import { invalidSetting } from '../settings.ts';

type Read = (text: string) => Json;
type Nested = string | null | Nested[];

const TIMESTAMP = /^(\d{4}-\d\d-\d\d) (\d\d:\d\d:\d\d)(\.\d+)?(?:([+-])([\d:]+))?$/;

const asText: Read = (text) => text;
const asFloat: Read = (text) => (Number.isFinite(Number(text)) ? Number(text) : text);

/** A `Date` would drop the microseconds. What ISO 8601 cannot say, such as `infinity`, stays as it is. */
const asTimestamp: Read = (text) => {
  const [, date, time, fraction = '', sign, offset] = TIMESTAMP.exec(text) ?? [];
  if (!date || !time) return text;
  if (!offset) return `${date}T${time}${fraction}`;
  const seconds = offset.split(':').reduce((sum, part, at) => sum + Number(part) * 60 ** (2 - at), 0);
  const instant = new Date(Date.parse(`${date}T${time}Z`) + (sign === '-' ? 1000 : -1000) * seconds);
  return instant.toISOString().replace('.000', fraction);
};

/** The id of each type, and that of its array. */
const TYPES = {
  bool: [16, 1000, (text) => text === 't'],
  bytea: [17, 1001, (text) => Buffer.from(text.slice(2), 'hex').toString('base64')],
  int2: [21, 1005, Number],
  int4: [23, 1007, Number],
  int8: [20, 1016, integerFrom],
  oid: [26, 1028, Number],
  float4: [700, 1021, asFloat],
  float8: [701, 1022, asFloat],
  numeric: [1700, 1231, asText],
  json: [114, 199, parseUserJson],
  jsonb: [3802, 3807, parseUserJson],
  timestamp: [1114, 1115, asTimestamp],
  timestamptz: [1184, 1185, asTimestamp],
  date: [1082, 1182, asText],
  time: [1083, 1183, asText],
  interval: [1186, 1187, asText],
  text: [25, 1009, asText],
  varchar: [1043, 1015, asText],
  bpchar: [1042, 1014, asText],
  name: [19, 1003, asText],
  uuid: [2950, 2951, asText],
  inet: [869, 1041, asText],
} satisfies Record<string, [number, number, Read]>;

const splitArray = (pg.types.getTypeParser as (type: number) => (text: string) => Nested)(TYPES.text[1]);

const readers = new Map(
  Object.values(TYPES).flatMap(([type, arrayType, read]): [number, Read][] => {
    const readEach = (item: Nested): Json => (typeof item === 'string' ? read(item) : (item?.map(readEach) ?? null));
    return [
      [type, read],
      [arrayType, (text) => readEach(splitArray(text))],
    ];
  }),
);

/** A type that is not listed comes back as PostgreSQL writes it. */
export const readerOf = (type: number): Read => readers.get(type) ?? asText;

const TAKES_JSON = new Set([TYPES.json, TYPES.jsonb, TYPES.text, TYPES.varchar].map(([type]) => type));

/** A list is an array or JSON, whichever the statement has at its place. */
export function toParameter(value: Json, at: number, type: number | undefined): Nested {
  if (value === null) return null;
  if (Array.isArray(value)) {
    return type !== undefined && TAKES_JSON.has(type)
      ? stringifyJson(value)
      : value.map((item) => toParameter(item, at, undefined));
  }
  const text = textOf(value);
  if (text.isWellFormed() && !text.includes('\0')) return text;
  throw invalidSetting(
    ['parameters', at],
    'PostgreSQL text cannot hold NUL or half of a surrogate pair. A json column can, inside an object.',
  );
}
