import { Controller, Get, Req } from '@nestjs/common';
import { publicOrigin, ServiceContext } from '@warren/runtime';
import type { FastifyRequest } from 'fastify';
import { describeApi, DOCUMENT_PATH } from './document.ts';

@Controller()
export class OpenApiController {
  private document?: object;

  constructor(private readonly context: ServiceContext) {}

  @Get(DOCUMENT_PATH)
  get(@Req() request: FastifyRequest): object {
    this.document ??= describeApi();
    return { ...this.document, servers: [{ url: publicOrigin(request.raw, this.context) }] };
  }
}
