import { Inject, Injectable } from '@nestjs/common';
import {
  buildServices,
  platformVariables,
  resolveAppEnvironment,
  type ResolvedEnvironment,
} from '@warren/app-environment';
import { type Actor, limits, listLlmConfigs, Refusal } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import type { EntityManager } from 'typeorm';
import { AddonConnections } from '../addons/addon-connections.ts';
import type { App } from './app.ts';
import type { Draft } from './draft.ts';
import { AppSettings } from './settings.ts';
import { staticConfigFaults } from './workload/static-site.ts';

export interface Ingredients {
  app: Pick<App, 'id' | 'organisationId' | 'name' | 'host' | 'addons'>;
  draft: Draft;
  key: string;
  place: 'pod' | 'local';
}

/** Makes an app's variables of its draft, its add-ons and its key. */
@Injectable()
export class Environments {
  constructor(
    private readonly addons: AddonConnections,
    private readonly settings: AppSettings,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  /** Ask before a transaction: the gateway may need config to answer. */
  async models(actor: Actor): Promise<Draft['models']> {
    const reader = { ...actor, scopes: ['ai-gateway:read'] };
    const models: Draft['models'] = [];
    let cursor: string | undefined;
    do {
      const { items, next } = await this.bus
        .call(listLlmConfigs, { actor: reader, limit: limits.pageSize, cursor }, { timeoutMs: 10_000 })
        .catch(() => {
          throw new Refusal('Unavailable', 'The AI gateway did not list its models for STRONGLY_SERVICES. Try again.');
        });
      models.push(...items.map(({ name, provider, model }) => ({ id: name, provider, model })));
      cursor = next ?? undefined;
    } while (cursor);
    return models;
  }

  async platform(manager: EntityManager, { app, draft, key, place }: Ingredients): Promise<Record<string, string>> {
    // The address at which users reach Warren may be a forwarded port, or an Ingress that pods cannot call.
    const api = (place === 'pod' ? this.settings.values.WARREN_APPS_API_URL : undefined) ?? app.host;
    const gateway = { baseUrl: `${api}/apps/${app.id}/ai-gateway`, apiKey: key, models: draft.models };
    return platformVariables({
      appId: app.id,
      appName: app.name,
      host: app.host,
      environment: draft.environment ?? draft.manifest.environment ?? (place === 'pod' ? 'production' : 'development'),
      port: draft.manifest.port,
      services: buildServices(await this.addons.of(manager, app.organisationId, app.addons), gateway),
    });
  }

  async resolve(manager: EntityManager, ingredients: Ingredients): Promise<ResolvedEnvironment> {
    const { draft } = ingredients;
    const resolved = resolveAppEnvironment({ ...draft, platform: await this.platform(manager, ingredients) });
    return { ...resolved, faults: [...resolved.faults, ...staticConfigFaults(draft.manifest, resolved.variables)] };
  }
}
