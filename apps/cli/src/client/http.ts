import { once } from 'node:events';
import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { codeOf, messageOf, NoAnswer } from '../failure.ts';

const TIMEOUT_MS = 120_000;

export interface HttpRequest {
  method: string;
  headers: OutgoingHttpHeaders;
  body?: string;
  signal?: AbortSignal;
}

export interface HttpReply {
  status: number;
  location: string | undefined;
  body: string;
}

/** Not `fetch`, which refuses some ports that Warren can listen on. It follows no redirect, so the key stays here. */
export async function send(url: URL, { body, ...options }: HttpRequest): Promise<HttpReply> {
  const { request } = await (url.protocol === 'https:' ? import('node:https') : import('node:http'));
  const outgoing = request(url, { ...options, agent: false, timeout: TIMEOUT_MS }).end(body);
  outgoing.on('timeout', () => outgoing.destroy(new Error(`silent for ${TIMEOUT_MS / 1000} s`)));
  // A server that refuses a large body may hang up on the rest of it, after its reply.
  outgoing.on('error', () => undefined);
  try {
    const [reply] = (await once(outgoing, 'response')) as [IncomingMessage];
    return { status: reply.statusCode ?? 0, location: reply.headers.location, body: await text(reply) };
  } catch (cause) {
    const reason = codeOf(cause) === 'ECONNREFUSED' ? 'nothing listens there' : messageOf(cause) || codeOf(cause);
    throw new NoAnswer(`No answer from ${url.origin}: ${String(reason).trim()}.`, { cause });
  }
}
