import { isJsonObject, type JsonObject } from '@warren/contracts';
import { type Call, headerOf } from '../http/call.ts';
import { parseBody } from '../http/parse-body.ts';
import { decompress, readBody, rejectBody } from '../http/read-body.ts';

/** A body that must be a JSON object or a form. An empty one has no fields. */
export async function readFields(
  call: Call,
  maxBytes: number,
  advice = '',
): Promise<{ fields: JsonObject; content: Buffer }> {
  const limit = `the limit of ${maxBytes} bytes${advice && `. ${advice}`}`;
  const content = await decompress(call, await readBody(call, maxBytes, limit), maxBytes, limit);
  const contentType = headerOf(call, 'content-type');
  // `fetch` calls JSON plain text unless it is told otherwise.
  const { format, value } = await parseBody(content, contentType?.startsWith('text/plain') ? undefined : contentType);
  if (format === 'none') return { fields: {}, content };
  if (format === 'binary' || !isJsonObject(value)) throw rejectBody('Must be a JSON object or a form.');
  return { fields: value, content };
}
