import { parseJson, stringifyJson } from '@warren/contracts';
import { z } from 'zod';
import { basePath } from './page.ts';
import { ApiError, errorOf } from './problem.ts';
import { reach, refreshSession, sessionState } from './session.ts';

export type Query = Record<string, string | number | boolean | null | undefined>;

export interface RequestOptions {
  query?: Query;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

/** The address of a path of the management API, such as `/runs`. Empty parameters are left out. */
export function apiUrl(path: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => (value ?? '') !== '');
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `${basePath}/api/v1${path}${search && `?${search}`}`;
}

/** Sends a string or a `Blob` as it is, and anything else as JSON. Throws an `ApiError` unless the answer is a success. */
export async function request(
  method: string,
  path: string,
  body?: unknown,
  { query, headers, signal }: RequestOptions = {},
): Promise<Response> {
  const isRaw = body === undefined || typeof body === 'string' || body instanceof Blob;
  const csrfToken = () => sessionState().session?.csrfToken ?? '';
  const send = (token: string) =>
    reach(apiUrl(path, query), {
      method,
      signal,
      body: isRaw ? body : stringifyJson(body),
      headers: { ...(!isRaw && { 'content-type': 'application/json' }), 'x-warren-csrf': token, ...headers },
    });

  if (sessionState().status === 'replaced') throw new ApiError(401, 'Somebody else has signed in.', 'Unauthenticated');
  const token = csrfToken();
  let response = await send(token);
  if (response.status === 403) {
    // The role may have changed, or the user may have signed in anew in another tab, which changes the token.
    await refreshSession();
    if (csrfToken() !== token) response = await send(csrfToken());
  }
  if (response.ok) return response;
  if (response.status === 401 && (await refreshSession()).status === 'ended') {
    throw new ApiError(401, 'Your session has ended.', 'Unauthenticated');
  }
  throw await errorOf(response);
}

async function read<Reply>(answer: Promise<Response>, schema: z.ZodType<Reply>): Promise<Reply> {
  const text = await (await answer).text();
  const reply = schema.safeParse(text === '' ? {} : parseJson(text));
  if (reply.success) return reply.data;
  throw new Error(`Warren's answer is not what this page expects. ${z.prettifyError(reply.error)}`);
}

const withBody =
  (method: string) =>
  <Reply>(path: string, schema: z.ZodType<Reply>, body?: unknown, options?: RequestOptions) =>
    read(request(method, path, body, options), schema);

export const api = {
  get: <Reply>(path: string, schema: z.ZodType<Reply>, options?: RequestOptions) =>
    read(request('GET', path, undefined, options), schema),
  post: withBody('POST'),
  put: withBody('PUT'),
  patch: withBody('PATCH'),
  async delete(path: string, options?: RequestOptions): Promise<void> {
    await request('DELETE', path, undefined, options);
  },
};
