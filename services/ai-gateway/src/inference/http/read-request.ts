import type { IncomingMessage } from 'node:http';
import { camelCase, decodeText, fieldPath, isJsonObject, limits, parseUserJson } from '@warren/contracts';
import { readBytes } from '@warren/runtime';
import type { z } from 'zod';
import { AiError } from '../../upstream/index.ts';
import { hungUp } from '../errors.ts';

const tooLarge = () =>
  new AiError({
    status: 413,
    code: 'request_too_large',
    message: `The body exceeds the limit of ${limits.aiRequestBytes} bytes.`,
  });

const faultyBody = (message: string) => new AiError({ status: 400, code: 'invalid_json', message });

function parse(bytes: Buffer): unknown {
  try {
    return parseUserJson(decodeText(bytes));
  } catch (error) {
    throw faultyBody(`The body cannot be read as JSON: ${(error as Error).message}.`);
  }
}

/** The body as `schema` reads it, whatever its `Content-Type` says. A refusal names the first faulty field. */
export async function readRequest<Request>(request: IncomingMessage, schema: z.ZodType<Request>): Promise<Request> {
  if (!/^(?:identity)?$/i.test(request.headers['content-encoding'] ?? '')) {
    throw new AiError({ status: 415, message: 'Content-Encoding is not supported. Send the body uncompressed.' });
  }
  const body = parse(await readBytes(request, limits.aiRequestBytes, { tooLarge, hungUp }));
  if (!isJsonObject(body)) throw faultyBody('The body must be a JSON object.');
  const result = schema.safeParse(body);
  if (result.success) return result.data;
  const [{ path, message } = { path: [], message: 'Is not valid.' }] = result.error.issues;
  throw invalidField(body, path, message);
}

/** Names the field as the caller spelled it. */
function invalidField(body: unknown, path: PropertyKey[], message: string): AiError {
  let value = body;
  const written = path.map((key) => {
    const fields = Object(value) as Record<PropertyKey, unknown>;
    const other = typeof key === 'string' ? camelCase(key) : key;
    const used = !(key in fields) && other in fields ? other : key;
    value = fields[used];
    return used;
  });
  const [param, openAiName] = [fieldPath(written), fieldPath(path)];
  const field = param === openAiName ? param : `${param} (${openAiName})`;
  if (value !== undefined)
    return new AiError({ status: 400, code: 'invalid_value', param, message: `${field}: ${message}` });
  return new AiError({ status: 400, code: 'missing_required_parameter', param, message: `${field}: Is required.` });
}
