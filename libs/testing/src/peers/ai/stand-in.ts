import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import { type JsonObject, parseJson, stringifyJson } from '@warren/contracts';
import { z } from 'zod';
import { type RecordedRequest, startHttpServer } from '../../http-server.ts';
import type { ModelRequest, Question, Script, Turn } from './script.ts';

export interface StandInOptions {
  /** The only key that it takes. */
  apiKey?: string;
}

export interface StandIn {
  /** What the provider's own SDK takes as its base URL. */
  baseUrl: string;
  /** The requests that passed the provider's checks. */
  requests: ModelRequest[];
  /** Scripts every turn from now on. Until then, each answer is `Hello there.` */
  answer(script: Script): void;
  close(): Promise<void>;
}

/** One provider's API. */
export interface Dialect {
  basePath: string;
  needsKey: boolean;
  keyOf(request: RecordedRequest): string | undefined;
  /** Throws for a request that the real server would refuse. */
  read(request: RecordedRequest, json: unknown): Question;
  reply(request: ModelRequest, turn: Turn): Promise<object>;
  events(request: ModelRequest, turn: Turn): AsyncIterable<string>;
  error(status: number, message: string): object;
  errorEvent(message: string): string;
}

class Rejection extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export function demand(condition: unknown, message: string, status = 400): asserts condition {
  if (!condition) throw new Rejection(message, status);
}

export const bearerOf = ({ authorization = '' }: IncomingHttpHeaders) => /^Bearer (.+)$/.exec(authorization)?.[1];

export const dataEvent = (data: object) => `data: ${stringifyJson(data)}\n\n`;

function sendJson(response: ServerResponse, status: number, body: object, headers?: Record<string, string>): void {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(stringifyJson(body));
}

/** Resolves once the bytes have left, or the connection has closed. */
function write(response: ServerResponse, text: string): Promise<void> {
  return new Promise((resolve) => {
    response.once('close', resolve).write(text, () => {
      response.off('close', resolve);
      resolve();
    });
  });
}

async function stream(dialect: Dialect, request: ModelRequest, turn: Turn, response: ServerResponse): Promise<unknown> {
  response.writeHead(200, { 'content-type': 'text/event-stream', ...turn.headers }).flushHeaders();
  let sent = 0;
  for await (const event of dialect.events(request, turn)) {
    if (request.aborted || sent === turn.stall) return;
    if (sent === turn.cut) return response.destroy();
    if (sent === turn.failAfter) return response.end(dialect.errorEvent(turn.message ?? 'Overloaded'));
    await write(response, event);
    sent++;
  }
  return response.end();
}

async function play(dialect: Dialect, request: ModelRequest, turn: Turn, response: ServerResponse): Promise<unknown> {
  const { status = 200, message = 'A scripted failure.', headers, raw } = turn;
  const happensAtOnce = (when?: true | number) => when === true || (when !== undefined && !request.stream);
  if (happensAtOnce(turn.stall)) return;
  if (happensAtOnce(turn.cut)) return response.destroy();
  if (raw !== undefined) {
    const type = request.stream && status === 200 ? 'text/event-stream' : 'application/json';
    return response.writeHead(status, { 'content-type': type, ...headers }).end(raw);
  }
  if (status === 200 && request.stream) return stream(dialect, request, turn, response);
  const body = status === 200 ? await dialect.reply(request, turn) : dialect.error(status, message);
  sendJson(response, status, body, headers);
  return undefined;
}

function admit(dialect: Dialect, recorded: RecordedRequest, options: StandInOptions): ModelRequest {
  const apiKey = dialect.keyOf(recorded);
  demand(apiKey ?? !(dialect.needsKey || options.apiKey), 'No API key was provided.', 401);
  // The real servers, too, echo a key that they refuse.
  demand(!options.apiKey || apiKey === options.apiKey, `Incorrect API key provided: ${apiKey ?? ''}`, 401);
  demand(recorded.method === 'POST', 'Not found.', 404);
  demand(recorded.headers['content-type']?.startsWith('application/json'), 'The body must be JSON.');
  const json = parseJson(recorded.body) as JsonObject;
  return { ...recorded, ...dialect.read(recorded, json), json, apiKey, aborted: false };
}

export async function startStandIn(dialect: Dialect, options: StandInOptions): Promise<StandIn> {
  const requests: ModelRequest[] = [];
  let script: Script = () => ({ text: 'Hello there.' });
  const server = await startHttpServer(async (recorded, response) => {
    let request: ModelRequest;
    try {
      request = admit(dialect, recorded, options);
    } catch (error) {
      const status = error instanceof Rejection ? error.status : 400;
      const message = error instanceof z.ZodError ? z.prettifyError(error) : (error as Error).message;
      sendJson(response, status, dialect.error(status, message));
      return;
    }
    requests.push(request);
    response.once('close', () => (request.aborted = !response.writableFinished));
    await play(dialect, request, await script(request), response);
  });
  return {
    baseUrl: server.url + dialect.basePath,
    requests,
    answer: (next) => void (script = next),
    close: () => server.close(),
  };
}
