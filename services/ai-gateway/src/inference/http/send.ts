import type { ServerResponse } from 'node:http';
import { stringifyJson } from '@warren/contracts';
import { sendJson } from '@warren/runtime';
import type { AiError } from '../../upstream/index.ts';

/** Names the configuration that answered, which may be a fallback. */
export const CONFIG_HEADER = 'x-warren-llm-config';

/** A client that reads nothing for this long would hold its model's connection and its reservation for ever. */
const READER_PATIENCE_MS = 120_000;

/** OpenAI's SDKs repeat a 429 or a 5xx unless they are told not to. With these codes, it would fail again. */
const LASTING_CODES = new Set<string | null>([
  'insufficient_quota',
  'request_too_large',
  'upstream_credential_refused',
]);

const eventOf = (data: unknown) => `data: ${stringifyJson(data)}\n\n`;

/** In a stream that has begun, the error is its last event. */
export function sendAiError(response: ServerResponse, error: AiError): void {
  const { status, message, type, param, code, retryAfterMs } = error;
  const body = { error: { message, type, param, code } };
  if (response.headersSent) return void response.end(eventOf(body));
  sendJson(response, status, body, {
    ...(status === 401 && { 'www-authenticate': 'Bearer' }),
    ...(retryAfterMs !== undefined && { 'retry-after': String(Math.ceil(retryAfterMs / 1000)) }),
    ...(LASTING_CODES.has(code) && { 'x-should-retry': 'false' }),
  });
}

/** A reply as server-sent events. Its headers wait for the first one, so that an earlier error keeps its status. */
export class EventStream {
  constructor(
    private readonly response: ServerResponse,
    private readonly signal: AbortSignal,
  ) {}

  get hasBegun(): boolean {
    return this.response.headersSent;
  }

  /** Gives a promise if the client has fallen behind, which resolves once it has caught up or the call has ended. */
  send(data: unknown, config: string): Promise<void> | undefined {
    this.begin(config);
    return this.response.write(eventOf(data)) || this.signal.aborted ? undefined : this.drained();
  }

  end(lastData: unknown, config: string): void {
    this.begin(config);
    this.response.end(`${lastData === undefined ? '' : eventOf(lastData)}data: [DONE]\n\n`);
  }

  private begin(config: string): void {
    if (this.hasBegun) return;
    this.response.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-cache',
      // A server that is draining has set it to `close`.
      connection: this.response.getHeader('connection')?.toString() ?? 'keep-alive',
      'x-accel-buffering': 'no',
      [CONFIG_HEADER]: config,
    });
  }

  private drained(): Promise<void> {
    const { response, signal } = this;
    return new Promise((resolve) => {
      const giveUp = setTimeout(() => response.destroy(), READER_PATIENCE_MS);
      const done = () => {
        clearTimeout(giveUp);
        response.off('drain', done);
        signal.removeEventListener('abort', done);
        resolve();
      };
      response.on('drain', done);
      signal.addEventListener('abort', done);
    });
  }
}
