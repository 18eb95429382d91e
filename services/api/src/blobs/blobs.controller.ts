import { pipeline } from 'node:stream/promises';
import { Controller, Get, Inject, Req, Res } from '@nestjs/common';
import { Blobs } from '@warren/blobs';
import { BLOBS_PATH, locateApi, Refusal, requireScope } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { BUS, LOGGER, type Logger, ServiceContext } from '@warren/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { authenticateKeyOrSession } from '../management/authenticate.ts';
import { downloadHeaders } from './download-headers.ts';

@Controller()
export class BlobsController {
  constructor(
    private readonly blobs: Blobs,
    private readonly context: ServiceContext,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  @Get(`${BLOBS_PATH}/:blobId`)
  async download(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const actor = await authenticateKeyOrSession(this.bus, this.context, request, reply);
    requireScope(actor, 'runs:read');
    const blob = await this.blobs.open(actor.organisationId, request.url);
    if (!blob) throw new Refusal('NotFound', 'There is no such blob.');
    const response = reply.hijack().raw.writeHead(200, downloadHeaders(blob));
    if (request.method === 'HEAD') {
      blob.stream.destroy();
      response.end();
      return;
    }
    // The connection is cut then, and the client sees from the length that it has only a part.
    await pipeline(blob.stream, response).catch((err: unknown) =>
      this.logger.warn({ err, requestId: request.id }, 'A download ended early'),
    );
  }

  @Rpc(locateApi)
  locate() {
    return { url: this.context.settings.WARREN_PUBLIC_URL ?? this.context.url };
  }
}
