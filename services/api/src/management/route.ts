import type { RpcContract } from '@warren/messaging';
import type { z } from 'zod';

export const API_ROOT = '/api/v1';

export const methods = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
type Method = (typeof methods)[number];

export type Fields = Record<string, z.ZodType>;
type Contract = RpcContract<z.ZodObject<Fields>>;

/** How a reply is shown, where that differs from how it crosses the bus. */
export interface View<Reply> {
  schema: z.ZodType;
  show(reply: Reply, origin: string): unknown;
}

interface RouteOptions<Request, Reply> {
  /** The OpenAPI operation id, which generated clients use as the method's name. */
  id: string;
  summary: string;
  /** The default is 204 for DELETE, and else 200. */
  status?: number;
  /** Answers 201 in place of `status`. */
  isCreated?(reply: Reply): boolean;
  /** Fields that the route itself decides. */
  fixed?: Partial<Request>;
  /** Fields that come from headers, with each header's name. */
  headers?: Partial<Record<keyof Request, string>>;
  /** The field that takes the whole body as text. */
  file?: keyof Request & string;
  view?: View<Reply>;
  timeoutMs?: number;
}

export interface Route extends RouteOptions<Record<string, unknown>, unknown> {
  method: Method;
  /** Below `API_ROOT`, with parameters like `{runId}`. */
  path: string;
  contract: Contract;
  status: number;
  /** What a client may send, and where. `actor` and `publicOrigin`, which the api fills in, are in none of these. */
  inputs: Record<'path' | 'query' | 'header' | 'body', Fields>;
}

/**
 * Serves an RPC over HTTP. Each field of its request comes from the path parameter of that name, or from where
 * `options` says. The rest come from the query for GET and DELETE, and from a JSON body for other methods.
 */
export function route<Request extends z.ZodObject<Fields>, Reply extends z.ZodType>(
  line: `${Method} /${string}`,
  contract: RpcContract<Request, Reply>,
  options: RouteOptions<z.input<Request>, z.output<Reply>>,
): Route {
  const [method, path] = line.split(' ') as [Method, string];
  const { fixed = {}, headers = {}, file }: RouteOptions<Record<string, unknown>, never> = options;
  const inputs: Route['inputs'] = { path: {}, query: {}, header: {}, body: {} };
  for (const [name, schema] of Object.entries(contract.request.shape)) {
    if (name === 'actor' || name === 'publicOrigin' || name === file || name in fixed) continue;
    const header = headers[name];
    if (header) inputs.header[header] = schema;
    else if (path.includes(`{${name}}`)) inputs.path[name] = schema;
    else inputs[method === 'GET' || method === 'DELETE' ? 'query' : 'body'][name] = schema;
  }
  return { status: method === 'DELETE' ? 204 : 200, ...options, method, path, contract, inputs };
}
