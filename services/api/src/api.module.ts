import { Module } from '@nestjs/common';
import { Forwarding } from './forwarding/forwarding.ts';
import { ManagementApi } from './management/management-api.ts';
import { OpenApiController } from './openapi/openapi.controller.ts';

@Module({ controllers: [OpenApiController], providers: [Forwarding, ManagementApi] })
export class ApiModule {}
