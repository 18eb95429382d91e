import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { sendError } from './problems.ts';
import { requestIdOf } from './request-id.ts';

/** Returns whether it has taken the request. */
export type Diversion = (request: IncomingMessage, response: ServerResponse) => boolean;

/** One service's HTTP routes. It has no socket: the process's one server hands requests to `listener`. */
export class HttpHost {
  readonly adapter: FastifyAdapter;
  /** Starts with no body parser, so a service adds those that it wants. */
  readonly fastify: FastifyInstance;
  private readonly diversions: Diversion[] = [];

  constructor(logger: Logger) {
    this.adapter = new FastifyAdapter({
      skipMiddie: true,
      genReqId: requestIdOf,
      routerOptions: { ignoreTrailingSlash: true, maxParamLength: 1000 },
      frameworkErrors: (error: unknown, _request: unknown, reply: { raw: ServerResponse }) =>
        sendError(reply.raw, error, logger),
    });
    this.fastify = this.adapter.getInstance();
    this.fastify.removeAllContentTypeParsers();
  }

  /** Offers each request to `diversion` before Nest routes it, for paths that users define at run time. */
  divert(diversion: Diversion): void {
    this.diversions.push(diversion);
  }

  readonly listener: RequestListener = (request, response) => {
    if (!this.diversions.some((take) => take(request, response))) this.fastify.routing(request, response);
  };
}
