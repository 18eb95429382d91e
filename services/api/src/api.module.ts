import { Module } from '@nestjs/common';
import { appProxyProviders } from './app-proxy/index.ts';
import { BlobsController } from './blobs/blobs.controller.ts';
import { ConsoleRoutes } from './console/console-routes.ts';
import { Forwarding } from './forwarding/forwarding.ts';
import { ManagementApi } from './management/management-api.ts';
import { McpRoute } from './mcp/mcp-route.ts';
import { OpenApiController } from './openapi/openapi.controller.ts';
import { WorkflowSchemaController } from './openapi/workflow-schema.controller.ts';
import { AuthRoutes } from './sessions/auth-routes.ts';
import { SessionChat } from './sessions/session-chat.ts';

@Module({
  controllers: [BlobsController, OpenApiController, WorkflowSchemaController],
  providers: [Forwarding, ManagementApi, McpRoute, AuthRoutes, ConsoleRoutes, SessionChat, ...appProxyProviders],
})
export class ApiModule {}
