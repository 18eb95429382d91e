import { MIMEType, TextDecoder } from 'node:util';
import { type Json, parseUserJson } from '@warren/contracts';
import { rejectOpenly } from '../deliveries/rejection.ts';
import { parseMultipart, parseUrlEncoded } from './form.ts';
import { rejectBody } from './read-body.ts';

export interface Body {
  format: 'none' | 'json' | 'form' | 'text' | 'binary';
  value: Json;
}

const JSON_TYPE = /[/+](?:x-)?json$/;
const URL_ENCODED = 'application/x-www-form-urlencoded';
const utf8 = new TextDecoder('utf-8', { fatal: true });

function mediaTypeOf(contentType = ''): { type?: string; charset?: string | null } {
  if (contentType === 'application/json') return { type: contentType };
  try {
    const { essence, params } = new MIMEType(contentType);
    return { type: essence, charset: params.get('charset') };
  } catch {
    return {};
  }
}

function charsetOfMark([first, second, third]: Buffer): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

function decoderFor(charset: string): TextDecoder {
  try {
    return charset === 'utf-8' ? utf8 : new TextDecoder(charset, { fatal: true });
  } catch {
    throw rejectOpenly(415, 'InvalidInput', 'The charset in Content-Type is not a known one. Send UTF-8.');
  }
}

function textOf(bytes: Buffer, decoder: TextDecoder): string | undefined {
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export function parseJsonBody(text: string): Json {
  try {
    return parseUserJson(text);
  } catch (error) {
    throw rejectBody(`Cannot be read as JSON: ${(error as Error).message}.`);
  }
}

/** `curl -d '{…}'` labels JSON as a form, and some senders give no type at all. */
function unlabelledJson(text: string | undefined): Body | undefined {
  if (text === undefined || !/^\s*[[{]/.test(text)) return undefined;
  try {
    return { format: 'json', value: parseUserJson(text) };
  } catch {
    return undefined;
  }
}

/** The value of any JSON type or form, and else the text. Bytes that are not text are kept as base64. */
export async function parseBody(bytes: Buffer, contentType: string | undefined): Promise<Body> {
  if (bytes.length === 0) return { format: 'none', value: null };
  const { type, charset } = mediaTypeOf(contentType);
  if (contentType && type === 'multipart/form-data') {
    const value = await parseMultipart(bytes, contentType).catch(() => {
      throw rejectBody('Is not valid multipart/form-data.');
    });
    return { format: 'form', value };
  }
  const decoder = decoderFor(charsetOfMark(bytes) ?? charset ?? 'utf-8');
  const text = textOf(bytes, decoder);
  if (type && JSON_TYPE.test(type)) {
    if (text === undefined) throw rejectBody(`Is not valid ${decoder.encoding.toUpperCase()} text.`);
    return { format: 'json', value: parseJsonBody(text) };
  }
  const json = type === undefined || type === URL_ENCODED ? unlabelledJson(text) : undefined;
  if (json) return json;
  if (text === undefined) return { format: 'binary', value: { base64: bytes.toString('base64') } };
  if (type === URL_ENCODED) return { format: 'form', value: parseUrlEncoded(bytes, decoder.encoding) };
  return { format: 'text', value: text };
}
