import { buffer } from 'node:stream/consumers';
import { isJsonObject, type Json, stringifyJson } from '@warren/contracts';
import type { Headers, HeaderValue } from '@warren/messaging';
import { StepFailure } from '../../../steps/step-failure.ts';
import type { EffectContext } from '../../node-type.ts';
import { textOf } from '../../setting-schemas.ts';
import { integrationLimits } from '../limits.ts';
import { invalidSetting } from '../settings.ts';
import type { Settings } from './settings.ts';

export interface Content {
  bytes: Buffer;
  contentType: string;
}

function assertFits(size: number): void {
  const most = integrationLimits.messageBytes;
  if (size > most) throw new StepFailure('LimitExceeded', `The message is larger than the limit of ${most} bytes.`);
}

/** It takes the `{base64}` of a trigger's binary body too. */
function decoded(body: Json): Buffer {
  const text = isJsonObject(body) ? body.base64 : body;
  const isBase64 = typeof text === 'string' && !/[^\w\s+/=-]|=\s*[\w+/-]/.test(text);
  if (!isBase64) throw invalidSetting(['body'], 'Must be base64.');
  return Buffer.from(text, 'base64');
}

function encoded({ body = null, format }: Settings): Content {
  if (format === 'base64') return { bytes: decoded(body), contentType: 'application/octet-stream' };
  return format === 'text' || (format === 'auto' && typeof body === 'string')
    ? { bytes: Buffer.from(textOf(body)), contentType: 'text/plain' }
    : { bytes: Buffer.from(stringifyJson(body)), contentType: 'application/json' };
}

async function readFile(url: string, context: EffectContext): Promise<Content> {
  const file = await context.openFile(url);
  if (!file) throw invalidSetting(['file'], 'Is not the URL of a file that your organisation has stored.');
  try {
    assertFits(file.size);
    const bytes = await buffer(file.stream).catch(() => {
      throw new StepFailure('FileUnreadable', 'The stored file broke off.', { retryable: true });
    });
    return { bytes, contentType: file.contentType };
  } finally {
    file.stream.destroy();
  }
}

export async function contentOf(settings: Settings, context: EffectContext): Promise<Content> {
  const { bytes, contentType } =
    settings.file === undefined ? encoded(settings) : await readFile(settings.file, context);
  assertFits(bytes.length);
  return { bytes, contentType: settings.contentType ?? contentType };
}

function headerOf(value: Json, path: (string | number)[]): HeaderValue {
  // As text, because most clients would read it as a double and lose its last digits.
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return value.map((item, at) => headerOf(item, [...path, at]));
  return isJsonObject(value) ? headersOf(value, path) : value;
}

export function headersOf(table: Record<string, Json>, path: (string | number)[] = ['headers']): Headers {
  const entries = Object.entries(table).map(([name, value]): [string, HeaderValue] => {
    // The client would take a table with the key `!` for a value of the type that it names.
    if (name === '!') throw invalidSetting(path, 'Must not have the key `!`.');
    return [name, headerOf(value, [...path, name])];
  });
  return Object.fromEntries(entries);
}
