import type { RequestListener } from 'node:http';
import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { reservedPathPrefixes } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { BUS, HttpHost, type Logger, LOGGER, Readiness, readSettings, ServiceContext } from '@warren/runtime';
import { z } from 'zod';
import { API_ROOT } from '../management/route.ts';
import { IngressProxy } from './ingress-proxy.ts';
import { IngressReplicas } from './ingress-replicas.ts';

const settingsSchema = z.object({
  WARREN_INGRESS_URL: z
    .string()
    .trim()
    .refine((url) => /^http:\/\/[^/?#@]+\/?$/.test(url) && URL.canParse(url), 'Must be a URL like http://ingress:3000')
    .optional(),
});

const managementPrefixes = new Set(reservedPathPrefixes.filter((prefix) => prefix.startsWith(`${API_ROOT}/`)));
const RESOURCE = new RegExp(`^${API_ROOT}/[^/?]+`);

const isManagementPath = (url: string) => managementPrefixes.has(RESOURCE.exec(url)?.[0] ?? '');

/** Hands trigger-ingress every path that is not the management API's, so that one address serves everything. */
@Injectable()
export class Forwarding implements OnModuleInit, OnApplicationShutdown {
  private proxy?: IngressProxy;

  constructor(
    private readonly http: HttpHost,
    private readonly context: ServiceContext,
    private readonly readiness: Readiness,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    const forward = this.context.listenerOf('trigger-ingress') ?? this.startProxy();
    this.http.divert((request, response) => {
      if (isManagementPath(request.url ?? '')) return false;
      forward(request, response);
      return true;
    });
  }

  onApplicationShutdown(): void {
    this.proxy?.close();
  }

  private startProxy(): RequestListener {
    const replicas = new IngressReplicas(this.bus, readSettings(settingsSchema, this.context.env).WARREN_INGRESS_URL);
    this.readiness.addFor('traffic', 'trigger-ingress', () => replicas.isAnyKnown);
    this.proxy = new IngressProxy(replicas, this.context, this.logger);
    return this.proxy.listener;
  }
}
