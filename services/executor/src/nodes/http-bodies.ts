import { MIMEType } from 'node:util';
import { decodeText, isJsonObject, type Json, type JsonObject, parseUserJson, stringifyJson } from '@warren/contracts';
import { textOf } from './setting-schemas.ts';

function mediaTypeOf(header: unknown): MIMEType | undefined {
  try {
    return new MIMEType(String(header));
  } catch {
    return undefined;
  }
}

/** A list repeats its name, and `null` is left out. */
export function toSearchParams(fields: JsonObject): URLSearchParams {
  return new URLSearchParams(
    Object.entries(fields).flatMap(([name, given]) =>
      (Array.isArray(given) ? given : [given])
        .filter((value) => value !== null)
        .map((value): [string, string] => [name, textOf(value)]),
    ),
  );
}

export function encodeBody(body: Json, givenType: string | undefined): { text: string; type: string } {
  if (typeof body === 'string') return { text: body, type: givenType ?? 'text/plain; charset=utf-8' };
  const type = givenType ?? 'application/json';
  const isForm = mediaTypeOf(type)?.essence === 'application/x-www-form-urlencoded' && isJsonObject(body);
  return { text: isForm ? toSearchParams(body).toString() : stringifyJson(body), type };
}

function decodeCharset(bytes: Buffer, charset: string | null | undefined): string | undefined {
  try {
    return charset ? new TextDecoder(charset, { fatal: true }).decode(bytes) : decodeText(bytes);
  } catch {
    return undefined;
  }
}

/** The call has had its effect by now, so a body that is not what it claims is kept, and is no error. */
export function decodeBody(bytes: Buffer, contentType: unknown): { body: Json; encoding?: 'base64' } {
  const type = mediaTypeOf(contentType);
  const text = decodeCharset(bytes, type?.params.get('charset'));
  const isBinary = text === undefined || (type?.type !== 'text' && text.includes('\0'));
  if (isBinary) return { body: bytes.toString('base64'), encoding: 'base64' };
  if (!type || !/(?:^|\+)json$/.test(type.subtype)) return { body: text };
  try {
    return { body: parseUserJson(text) };
  } catch {
    return { body: text };
  }
}
