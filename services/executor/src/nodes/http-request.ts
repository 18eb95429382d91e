import { buffer } from 'node:stream/consumers';
import { anyCase, httpMethods, type JsonObject, jsonObjectSchema, jsonSchema, limits } from '@warren/contracts';
import { type EgressRequest, type EgressResponse, traceHeaders } from '@warren/runtime';
import { z } from 'zod';
import { StepFailure } from '../steps/step-failure.ts';
import { decodeBody, encodeBody, toSearchParams } from './http-bodies.ts';
import { defineNode, type EffectContext, type StoredFile } from './node-type.ts';
import { headersSchema } from './setting-schemas.ts';

const config = z.strictObject({
  method: anyCase([...httpMethods, 'HEAD', 'OPTIONS'])
    .default('GET')
    .describe('The HTTP method.'),
  url: z
    .string()
    .refine((text) => /^https?:$/.test(URL.parse(text)?.protocol ?? ''), 'Must be an http or https URL.')
    .describe('`http` or `https`. Values in its path and query are percent-encoded.'),
  query: jsonObjectSchema
    .default({})
    .describe('Parameters to add to the URL. A list repeats its name, and `null` is left out.'),
  headers: headersSchema.describe('Headers to send. `null` is left out, and a value with a line break fails the step.'),
  body: jsonSchema.default(null).describe('Text is sent as it is, and anything else as JSON or as a form.'),
  file: z
    .string()
    .optional()
    .describe("A stored file's URL, in place of `body`. It is streamed, and no redirect is followed."),
  followRedirects: z.boolean().default(true).describe('Whether to follow up to 5 redirects.'),
  failOnStatus: z
    .boolean()
    .default(true)
    .describe("Whether a status of 400 or more fails the step. The error's `details` hold the reply."),
});

/** The client frames the message itself. These often come along with a trigger's headers. */
const FRAMING_HEADER = /^(?:content-length|transfer-encoding|connection|keep-alive|upgrade|expect)$/;
const PASSING_CLIENT_ERRORS = new Set([408, 409, 425, 429]);

function requestOf(settings: z.output<typeof config>, { idempotencyKey, signal }: EffectContext): EgressRequest {
  const url = new URL(settings.url);
  url.search = [url.search.slice(1), toSearchParams(settings.query).toString()].filter(Boolean).join('&');
  const body = settings.body === null ? undefined : encodeBody(settings.body, settings.headers['content-type']);
  const headers: Record<string, string> = {
    'user-agent': 'Warren',
    'idempotency-key': idempotencyKey,
    ...traceHeaders(),
  };
  if (body) headers['content-type'] = body.type;
  for (const [name, value] of Object.entries(settings.headers)) {
    // A header is bytes, which Node takes as Latin-1.
    if (!FRAMING_HEADER.test(name)) headers[name] = Buffer.from(value).toString('latin1');
  }
  return { url, method: settings.method, headers, body: body?.text, signal, followRedirects: settings.followRedirects };
}

/** A stored file's URL needs a key from anyone else. A run reads its own organisation's straight from the store. */
async function asResponse({ stream, size, contentType }: StoredFile): Promise<EgressResponse> {
  if (size > limits.httpResponseBytes) {
    stream.destroy();
    throw new StepFailure(
      'ResponseTooLarge',
      `The file is larger than the limit of ${limits.httpResponseBytes} bytes.`,
    );
  }
  return {
    status: 200,
    headers: { 'content-type': contentType, 'content-length': String(size) },
    body: await buffer(stream),
  };
}

async function respond(settings: z.output<typeof config>, context: EffectContext): Promise<EgressResponse> {
  const stored = settings.method === 'GET' ? await context.openFile(settings.url) : undefined;
  if (stored) return asResponse(stored);
  const request = requestOf(settings, context);
  if (settings.file === undefined) return context.egress.request(request).catch(networkFailure);
  const file = await context.openFile(settings.file);
  if (!file) throw new StepFailure('InvalidSetting', "config.file: Is not the URL of one of the organisation's files.");
  const headers = { 'content-type': file.contentType, ...request.headers, 'content-length': String(file.size) };
  // A stream cannot be sent a second time.
  const upload = { ...request, headers, body: file.stream, followRedirects: false };
  return context.egress
    .request(upload)
    .catch(networkFailure)
    .finally(() => file.stream.destroy());
}

function retryAfterMsOf({ headers }: EgressResponse): number | undefined {
  const text = String(headers['retry-after']);
  const ms = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return Number.isNaN(ms) ? undefined : ms;
}

function networkFailure(error: unknown): never {
  const { name, code = name, message } = error as NodeJS.ErrnoException;
  if (name === 'EgressError') throw new StepFailure(code, message);
  throw new StepFailure('ConnectionError', `The request failed: ${message || code}.`, { retryable: true });
}

export const httpRequestNode = defineNode({
  type: 'http-request',
  summary: 'Calls a URL, with an Idempotency-Key that is the same on every attempt.',
  output: '`{status, headers, body}`.',
  config,
  urls: ['url'],
  check: ({ body, file }) =>
    body !== undefined && file !== undefined ? [{ path: ['file'], message: 'Give either `body` or `file`.' }] : [],
  async perform(settings, context) {
    const response = await respond(settings, context);
    const { status } = response;
    const headers = response.headers as JsonObject;
    const output = { status, headers, ...decodeBody(response.body, headers['content-type']) };
    if (status < 400 || !settings.failOnStatus) return { output };
    throw new StepFailure('HttpError', `The server answered ${status}.`, {
      details: output,
      retryable: status >= 500 || PASSING_CLIENT_ERRORS.has(status),
      retryAfterMs: retryAfterMsOf(response),
    });
  },
});
