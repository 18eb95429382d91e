import { jsonSchema } from '@warren/contracts';
import { z } from 'zod';
import { defineNode } from './node-type.ts';
import { headersSchema, numeric } from './setting-schemas.ts';

export const webhookResponseNode = defineNode({
  type: 'webhook-response',
  summary: 'Answers the caller who waits for this run. The run goes on, and only its first answer counts.',
  output: '`{status, headers, body}`.',
  config: z.strictObject({
    status: numeric(z.int().min(200).max(599)).default(200).describe('The HTTP status.'),
    headers: headersSchema.describe('Headers of the answer.'),
    body: jsonSchema.default(null).describe('Text is sent as it is, and anything else as JSON.'),
  }),
  evaluate: ({ status, headers, body }) => ({ output: { status, headers, body }, isReply: true }),
});
