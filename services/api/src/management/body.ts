import type { IncomingMessage } from 'node:http';
import { UnsupportedMediaTypeException } from '@nestjs/common';
import {
  decodeText,
  invalidInput,
  isJsonObject,
  type Json,
  type JsonObject,
  limits,
  parseUserJson,
  Refusal,
} from '@warren/contracts';
import { readBytes } from '@warren/runtime';

const tooLarge = () => new Refusal('TooLarge', `The body exceeds the limit of ${limits.managementBodyBytes} bytes.`);
const faultyBody = (message: string, fix?: string) => invalidInput([{ field: '', message, fix }]);
const hungUp = () => faultyBody('The body was cut off.');

export async function readText(request: IncomingMessage): Promise<string> {
  if (!/^(?:identity)?$/i.test(request.headers['content-encoding'] ?? '')) {
    throw new UnsupportedMediaTypeException('Content-Encoding is not supported. Send the body uncompressed.');
  }
  const bytes = await readBytes(request, limits.managementBodyBytes, { tooLarge, hungUp });
  try {
    return decodeText(bytes);
  } catch (error) {
    throw faultyBody(`${(error as Error).message}.`);
  }
}

function parse(text: string): Json {
  try {
    return parseUserJson(text);
  } catch (error) {
    throw faultyBody(`The body cannot be read as JSON: ${(error as Error).message}.`);
  }
}

/** An empty body is an empty object. */
export async function readJson(request: IncomingMessage): Promise<Json> {
  const text = await readText(request);
  return text.trim() === '' ? {} : parse(text);
}

export async function readObject(request: IncomingMessage): Promise<JsonObject> {
  const value = await readJson(request);
  if (!isJsonObject(value)) throw faultyBody('The body must be a JSON object.');
  return value;
}
