import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { type Actor, AI_ROOT, type ChatRequest } from '@warren/contracts';
import { HttpHost, LOGGER, type Logger, REQUEST_ID_HEADER, requestIdOf, sendJson } from '@warren/runtime';
import { AiError } from '../../upstream/index.ts';
import type { Call } from '../call.ts';
import type { AnyChunk, AnyReply, AnyRequest, Endpoint, StreamingEndpoint } from '../endpoints.ts';
import { chat, completions, embeddings } from '../endpoints.ts';
import { hungUp, toAiError } from '../errors.ts';
import { Inference } from '../inference.ts';
import { Callers } from './callers.ts';
import { Models } from './models.ts';
import { readRequest } from './read-request.ts';
import { CONFIG_HEADER, EventStream, sendAiError } from './send.ts';
import { spellChat, spellChatChunk, spellCompletion, spellCompletionChunk, spellReply } from './spellings.ts';

const MODEL_PATH = `${AI_ROOT}/models/`;

interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  actor: Actor;
  path: string;
}

type Route = [method: 'GET' | 'POST', serve: (exchange: Exchange) => Promise<void>];
type StreamableRequest = AnyRequest & Pick<ChatRequest, 'stream' | 'stream_options'>;

function pathOf({ url = '' }: IncomingMessage): string {
  const [path = ''] = url.split('?', 1);
  return path.endsWith('/') ? path.slice(0, -1) : path;
}

/** The OpenAI-compatible routes. They take the raw request and response, for speed and for back-pressure. */
@Injectable()
export class Front implements OnModuleInit {
  private readonly routes = new Map<string, Route>([
    [`${AI_ROOT}/chat/completions`, ['POST', (exchange) => this.generate(exchange, chat, spellChat, spellChatChunk)]],
    [
      `${AI_ROOT}/completions`,
      ['POST', (exchange) => this.generate(exchange, completions, spellCompletion, spellCompletionChunk)],
    ],
    [`${AI_ROOT}/embeddings`, ['POST', (exchange) => this.embed(exchange)]],
    [`${AI_ROOT}/models`, ['GET', (exchange) => this.listModels(exchange)]],
    [MODEL_PATH, ['GET', (exchange) => this.getModel(exchange)]],
  ]);

  constructor(
    private readonly http: HttpHost,
    private readonly callers: Callers,
    private readonly inference: Inference,
    private readonly models: Models,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.http.divert((request, response) => {
      this.serve(request, response).catch((err: unknown) => {
        const error = toAiError(err);
        const level = error.status === 500 ? 'error' : 'warn';
        if (error !== err) this.logger[level]({ err, requestId: requestIdOf(request) }, 'A request failed');
        if (!response.destroyed) sendAiError(response, error);
      });
      return true;
    });
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = pathOf(request);
    const route = this.routes.get(path.startsWith(MODEL_PATH) ? MODEL_PATH : path);
    if (!route) {
      const message = `Nothing is served at this path. ${AI_ROOT} has /chat/completions, /completions, /embeddings and /models.`;
      throw new AiError({ status: 404, code: 'unknown_url', message });
    }
    const [method, serve] = route;
    if ((request.method === 'HEAD' ? 'GET' : request.method) !== method) {
      response.setHeader('allow', method);
      throw new AiError({ status: 405, code: 'method_not_allowed', message: `This path takes ${method}.` });
    }
    await serve({ request, response, path, actor: await this.callers.authenticate(request) });
  }

  private async listModels({ response, actor }: Exchange): Promise<void> {
    sendJson(response, 200, await this.models.list(actor));
  }

  private async getModel({ response, actor, path }: Exchange): Promise<void> {
    sendJson(response, 200, await this.models.get(actor, path.slice(MODEL_PATH.length)));
  }

  private async embed(exchange: Exchange): Promise<void> {
    await this.answer(exchange, embeddings, await readRequest(exchange.request, embeddings.schema), spellReply);
  }

  private async generate<Request extends StreamableRequest, Reply extends AnyReply, Chunk extends AnyChunk>(
    exchange: Exchange,
    endpoint: StreamingEndpoint<Request, Reply, Chunk>,
    spell: (reply: Reply) => void,
    spellChunk: (chunk: Chunk, isFirst: boolean) => void,
  ): Promise<void> {
    const body = await readRequest(exchange.request, endpoint.schema);
    if (!body.stream) return this.answer(exchange, endpoint, body, spell);

    const call = this.callOf(exchange);
    const events = new EventStream(exchange.response, call.controller.signal);
    const { target, reply: usageChunk } = await this.inference.stream(endpoint, body, call, (chunk, { name }) => {
      spellChunk(chunk, !events.hasBegun);
      return events.send(chunk, name);
    });
    if (usageChunk) spellChunk(usageChunk, false);
    events.end(body.stream_options?.include_usage ? usageChunk : undefined, target.name);
  }

  private async answer<Request extends AnyRequest, Reply extends AnyReply>(
    exchange: Exchange,
    endpoint: Endpoint<Request, Reply>,
    body: Request,
    spell: (reply: Reply) => void,
  ): Promise<void> {
    const { target, reply } = await this.inference.answer(endpoint, body, this.callOf(exchange));
    spell(reply);
    sendJson(exchange.response, 200, reply, { [CONFIG_HEADER]: target.name });
  }

  private callOf({ request, response, actor: { organisationId, keyId, userId } }: Exchange): Call {
    if (response.destroyed) throw hungUp();
    const controller = new AbortController();
    response.on('close', () => {
      if (!response.writableEnded) controller.abort(hungUp());
    });
    const requestId = requestIdOf(request);
    return {
      organisationId,
      keyId,
      userId,
      runId: null,
      requestId,
      upstreamRequestId: requestId === request.headers[REQUEST_ID_HEADER] ? randomUUID() : requestId,
      controller,
      providerKey: () => this.callers.providerKeyOf(request),
    };
  }
}
