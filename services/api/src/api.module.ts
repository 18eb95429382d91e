import { Module } from '@nestjs/common';
import { BlobsController } from './blobs/blobs.controller.ts';
import { Forwarding } from './forwarding/forwarding.ts';
import { ManagementApi } from './management/management-api.ts';
import { McpRoute } from './mcp/mcp-route.ts';
import { OpenApiController } from './openapi/openapi.controller.ts';

@Module({ controllers: [BlobsController, OpenApiController], providers: [Forwarding, ManagementApi, McpRoute] })
export class ApiModule {}
