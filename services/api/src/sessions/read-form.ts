import type { IncomingMessage } from 'node:http';
import { parseOrRefuse, Refusal } from '@warren/contracts';
import { readBytes } from '@warren/runtime';
import type { z } from 'zod';

const MAX_BYTES = 16 * 1024;

export async function readForm<Schema extends z.ZodType>(request: IncomingMessage, schema: Schema) {
  const bytes = await readBytes(request, MAX_BYTES, {
    tooLarge: () => new Refusal('TooLarge', `The form exceeds the limit of ${MAX_BYTES} bytes.`),
    hungUp: () => new Refusal('InvalidInput', 'The form was cut off.'),
  });
  return parseOrRefuse(schema, Object.fromEntries(new URLSearchParams(bytes.toString())));
}
