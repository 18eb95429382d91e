import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream';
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

const tooLarge = () => new Refusal('TooLarge', `The body exceeds the limit of ${limits.managementBodyBytes} bytes.`);
const faultyBody = (message: string, fix?: string) => invalidInput([{ field: '', message, fix }]);

/** Past the limit, the rest is read and dropped: closing the socket would keep the refusal from the client. */
function readBytes(request: IncomingMessage): Promise<Buffer> {
  if (Number(request.headers['content-length']) > limits.managementBodyBytes) return Promise.reject(tooLarge());
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    request.on('data', function collect(chunk: Buffer) {
      length += chunk.length;
      chunks.push(chunk);
      if (length <= limits.managementBodyBytes) return;
      request.off('data', collect);
      reject(tooLarge());
    });
    finished(request, (error) =>
      error ? reject(faultyBody('The body was cut off.')) : resolve(Buffer.concat(chunks)),
    );
  });
}

export async function readText(request: IncomingMessage): Promise<string> {
  if (!/^(?:identity)?$/i.test(request.headers['content-encoding'] ?? '')) {
    throw new UnsupportedMediaTypeException('Content-Encoding is not supported. Send the body uncompressed.');
  }
  const bytes = await readBytes(request);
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
    const { message } = error as Error;
    // One form of V8's message quotes the text, which may hold a secret.
    const reason = message.endsWith('is not valid JSON') ? 'Unexpected token' : message;
    throw faultyBody(`The body cannot be read as JSON: ${reason}.`);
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
