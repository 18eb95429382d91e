import { STATUS_CODES } from 'node:http';
import { limits, type Page, pageOf, parseJson, problemSchema, stringifyJson } from '@warren/contracts';
import type { z } from 'zod';
import { Failure, Refused } from '../failure.ts';
import { findConnection } from './connection.ts';
import { type HttpReply, send } from './http.ts';

type Query = Record<string, string | number | undefined>;

interface CallOptions {
  query?: Query;
  /** A string is sent as a workflow file, and anything else as JSON. */
  body?: string | object;
  idempotencyKey?: string;
  signal?: AbortSignal;
}

function jsonIn({ body }: HttpReply): unknown {
  try {
    return parseJson(body);
  } catch {
    return undefined;
  }
}

/** The management API. */
export class Api {
  private readonly connection = findConnection();

  async call<Reply>(method: string, path: string, schema: z.ZodType<Reply>, options: CallOptions = {}): Promise<Reply> {
    const value = jsonIn(await this.exchange(method, path, options));
    // The reply itself and not the parsed copy, so that `--json` shows the fields of a newer server too.
    if (schema.safeParse(value).success) return value as Reply;
    throw this.notWarren(`its reply to ${method} ${path} has an unknown form`);
  }

  /** For a route whose reply has no body. */
  async perform(method: string, path: string, options: CallOptions): Promise<void> {
    const { status } = await this.exchange(method, path, options);
    if (status !== 204) throw this.notWarren(`it answered ${status} to ${method} ${path}`);
  }

  delete(path: string, signal?: AbortSignal): Promise<void> {
    return this.perform('DELETE', path, { signal });
  }

  /** Follows `next` to the end of the list, or until it has `limit` items. */
  async list<Item>(path: string, item: z.ZodType<Item>, query: Query = {}, limit = Infinity): Promise<Page<Item>> {
    const items: Item[] = [];
    let next: string | null = null;
    do {
      const paging: Query = { limit: Math.min(limits.pageSize, limit - items.length), cursor: next ?? undefined };
      const page = await this.call('GET', path, pageOf(item), { query: { ...query, ...paging } });
      items.push(...page.items);
      next = page.next;
    } while (next !== null && items.length < limit);
    return { items, next };
  }

  private async exchange(method: string, path: string, options: CallOptions): Promise<HttpReply> {
    const { query = {}, body, idempotencyKey, signal } = options;
    const url = new URL(`${this.connection.url}/api/v1${path}`);
    for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, `${value}`);
    const headers = {
      authorization: `Bearer ${this.connection.key}`,
      ...(body && { 'content-type': typeof body === 'string' ? 'application/yaml' : 'application/json' }),
      ...(idempotencyKey && { 'idempotency-key': idempotencyKey }),
    };
    const payload = typeof body === 'object' ? stringifyJson(body) : body;
    const reply = await send(url, { method, headers, body: payload, signal });
    if (reply.status < 300) return reply;
    throw this.errorOf(reply);
  }

  private errorOf(reply: HttpReply): Failure {
    const { status, location } = reply;
    if (status < 400) return this.notWarren(`it redirects to ${location ?? 'another address'}`);
    const problem = problemSchema.safeParse(jsonIn(reply)).data;
    if (problem) return new Refused(problem);
    const title = STATUS_CODES[status] ?? 'Error';
    return new Refused({
      type: 'about:blank',
      title,
      status,
      detail: `${this.connection.url} answered ${status} ${title}.`,
    });
  }

  private notWarren(reason: string): Failure {
    return new Failure(`${this.connection.url} does not answer as Warren does: ${reason}. Check WARREN_URL.`);
  }
}
