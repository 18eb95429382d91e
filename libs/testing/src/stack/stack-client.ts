import { isUint8Array } from 'node:util/types';
import { hasEnded, parseJson, type Run, runSchema, stringifyJson } from '@warren/contracts';
import { eventually } from '../eventually.ts';

export interface ApiReply<Body = unknown> {
  status: number;
  headers: Headers;
  text: string;
  /** Parsed if it is JSON, with a `bigint` for an integer past 2^53. */
  body: Body;
}

export interface ApiOptions {
  /** The default is the admin key, and `null` sends none. */
  key?: string | null;
  headers?: Record<string, string>;
}

export interface Deployed {
  id: string;
  name: string;
  version: number;
  /** For an HTTP trigger. */
  url: string;
  secret?: string;
  warnings: string[];
}

export interface StackClient {
  /** `path` is under /api/v1, with or without that prefix. A body that is a string or bytes is sent as it is. */
  api<Body = unknown>(method: string, path: string, body?: unknown, options?: ApiOptions): Promise<ApiReply<Body>>;
  /** Resolves to the body of the reply, and throws if the workflow is refused. */
  deploy(source: string | object, options?: ApiOptions): Promise<Deployed>;
  /** Resolves to the run once it has ended, in whichever way. It waits through a restart. */
  waitForRun(id: string, options?: ApiOptions & { timeoutMs?: number }): Promise<Run>;
}

export function stackClient(url: string, adminKey: string): StackClient {
  async function api<Body>(
    method: string,
    path: string,
    body?: unknown,
    options: ApiOptions = {},
  ): Promise<ApiReply<Body>> {
    const { key = adminKey } = options;
    const isRaw = body === undefined || typeof body === 'string' || isUint8Array(body);
    const response = await fetch(`${url}/api/v1${path.replace(/^\/api\/v1/, '')}`, {
      method,
      headers: {
        ...(key !== null && { authorization: `Bearer ${key}` }),
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...options.headers,
      },
      body: isRaw ? body : stringifyJson(body),
    });
    const { status, headers } = response;
    const text = await response.text();
    const isJson = text !== '' && headers.get('content-type')?.includes('json');
    return { status, headers, text, body: (isJson ? parseJson(text) : undefined) as Body };
  }

  return {
    api,
    async deploy(source, options) {
      const { status, text, body } = await api<Deployed>('POST', '/workflows', source, options);
      if (status >= 300) throw new Error(`The deployment was answered with ${status}: ${text}`);
      return body;
    },
    waitForRun: (id, { timeoutMs = 25_000, ...options } = {}) =>
      eventually(
        async () => {
          const { status, text, body } = await api<Run>('GET', `/runs/${id}`, undefined, options);
          if (status === 200 && hasEnded(runSchema.parse(body).status)) return body;
          throw new Error(`Run ${id} has not ended. The last answer was ${status}: ${text.slice(0, 2000)}`);
        },
        { timeoutMs },
      ),
  };
}
