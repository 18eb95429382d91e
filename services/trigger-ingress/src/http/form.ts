import { parse } from 'node:querystring';
import { TextDecoder } from 'node:util';
import type { Json, JsonObject } from '@warren/contracts';

const NO_LIMIT = { maxKeys: 0 };

/** A query string or a URL-encoded form. A name that repeats gives a list. */
export const parseFields = (text: string): JsonObject => ({ ...(parse(text, '&', '=', NO_LIMIT) as JsonObject) });

/** The charset is that of the bytes behind the percent signs. */
export function parseUrlEncoded(bytes: Buffer, charset: string): JsonObject {
  const decoder = new TextDecoder(charset);
  if (decoder.encoding === 'utf-8' || decoder.encoding.startsWith('utf-16')) return parseFields(decoder.decode(bytes));
  const toByte = (_: string, hex: string) => String.fromCharCode(parseInt(hex, 16));
  const decodeURIComponent = (text: string) =>
    decoder.decode(Buffer.from(text.replace(/%([\da-f]{2})/gi, toByte), 'latin1'));
  return { ...(parse(bytes.toString('latin1'), '&', '=', { ...NO_LIMIT, decodeURIComponent }) as JsonObject) };
}

async function describeFile(file: File): Promise<Json> {
  const base64 = Buffer.from(await file.arrayBuffer()).toString('base64');
  return { filename: file.name, contentType: file.type, size: file.size, base64 };
}

/** Throws a `TypeError` for a body that is not what its type says. */
export async function parseMultipart(bytes: Buffer, contentType: string): Promise<JsonObject> {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- only because it does not stream, and this body is bounded
  const form = await new Response(bytes, { headers: { 'content-type': contentType } }).formData();
  const fields: [string, Json][] = [];
  for (const [name, entries] of Map.groupBy(form, ([name]) => name)) {
    const values: Json[] = [];
    for (const [, value] of entries) values.push(typeof value === 'string' ? value : await describeFile(value));
    fields.push([name, values.length > 1 ? values : (values[0] ?? null)]);
  }
  return Object.fromEntries(fields);
}
