import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { MCP_PATH, withDoubles } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { BUS, HttpHost, LOGGER, type Logger, ServiceContext } from '@warren/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { authenticate } from '../management/authenticate.ts';
import { readJson } from '../management/body.ts';

/** Serves MCP over streamable HTTP. Every request needs a key in a header, so a web page cannot make one by stealth. */
@Injectable()
export class McpRoute implements OnModuleInit {
  constructor(
    private readonly http: HttpHost,
    private readonly context: ServiceContext,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    void this.http.fastify.register((scope, _options, registered) => {
      // The body stays unread until the caller is known.
      scope.addContentTypeParser('*', (_request, _body, done) => done(null));
      scope.post(MCP_PATH, (request, reply) => this.serve(request, reply));
      registered();
    });
  }

  private async serve(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const { bus, logger } = this;
    const actor = await authenticate(bus, request, reply);
    const message = await readJson(request.raw);
    // On demand, so that an installation without MCP clients does not hold the SDK in memory.
    const [{ createMcpHandler }, { toNodeHandler }, { workflowServer }] = await Promise.all([
      import('@modelcontextprotocol/server'),
      import('@modelcontextprotocol/node'),
      import('./workflow-server.ts'),
    ]);
    const response = reply.hijack().raw;
    const left = new AbortController();
    response.once('close', () => left.abort());
    const signal = AbortSignal.any([left.signal, this.context.stopping]);
    const handler = createMcpHandler(() =>
      workflowServer({ bus, logger, actor, requestId: request.id, signal, message }),
    );
    try {
      await toNodeHandler(handler)(request.raw, response, withDoubles(message));
    } finally {
      await handler.close();
    }
  }
}
