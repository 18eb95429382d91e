const MAX_DEPTH = 32;
const RESERVED = /^(warren-|x-(first-|last-)?death|(B?CC|retry-delay|x-(delivery|acquired)-count|x-stream-offset)$)/;

/** The library or the broker writes such a header, or acts on it. */
export const isReserved = (name: string) => RESERVED.test(name);

/** At least the bytes that a header takes on the wire. Infinite for one that AMQP cannot carry. */
export function sizeOfHeader(name: string, value: unknown, depth = 0): number {
  const nameBytes = Buffer.byteLength(name);
  return nameBytes > 255 || depth > MAX_DEPTH ? Infinity : 1 + nameBytes + sizeOfValue(value, depth);
}

function sizeOfValue(value: unknown, depth: number): number {
  if (typeof value === 'string' || Buffer.isBuffer(value)) return 5 + Buffer.byteLength(value);
  if (value === null || value === undefined || typeof value === 'boolean' || Number.isFinite(value)) return 9;
  if (typeof value !== 'object') return Infinity;
  // The key `!` is how amqplib names a type. These two are the ones that it gives to what it reads.
  if ('!' in value) return isTimestampOrDecimal(value) ? 9 : Infinity;
  const isArray = Array.isArray(value);
  // A Date or a Map would arrive as an empty table.
  if (!isArray && Object.prototype.toString.call(value) !== '[object Object]') return Infinity;
  return Object.entries(value).reduce((sum, [key, item]) => sum + sizeOfHeader(isArray ? '' : key, item, depth + 1), 5);
}

function isTimestampOrDecimal({ '!': type, value }: { '!': unknown; value?: unknown }): boolean {
  const isUpTo = (most: number, number: unknown) =>
    Number.isInteger(number) && Number(number) >= 0 && Number(number) <= most;
  if (type === 'timestamp') return isUpTo(Number.MAX_SAFE_INTEGER, value);
  const { places, digits } = Object(value) as { places?: unknown; digits?: unknown };
  return type === 'decimal' && isUpTo(255, places) && isUpTo(2 ** 32 - 1, digits);
}

export const sizeOfHeaders = (headers: object = {}) =>
  Object.entries(headers).reduce((sum, [name, value]) => sum + sizeOfHeader(name, value), 0);
