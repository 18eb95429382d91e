import { Controller } from '@nestjs/common';
import {
  deleteLlmConfig,
  getLlmConfig,
  invalidInput,
  listLlmConfigs,
  putLlmConfig,
  Refusal,
  requireScope,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { ArrayContains, type EntityManager } from 'typeorm';
import { Catalogue } from './entries/catalogue.ts';
import type { Place } from './entries/entry-kind.ts';
import { requireUnused } from './entries/in-use.ts';
import { agents, configurations, teams } from './kinds.ts';
import { LlmConfigs } from './llm-configs.ts';
import { completeSettings } from './llm-settings.ts';
import { aboutWindow, Warnings } from './warnings.ts';

@Controller()
export class LlmConfigsController {
  constructor(
    private readonly store: EventStore,
    private readonly catalogue: Catalogue,
    private readonly configs: LlmConfigs,
    private readonly warnings: Warnings,
  ) {}

  @Rpc(listLlmConfigs)
  list({ actor, ...query }: RequestOf<typeof listLlmConfigs>) {
    requireScope(actor, 'ai-gateway:read');
    return configurations.page(this.store.manager, { organisationId: actor.organisationId }, query);
  }

  @Rpc(getLlmConfig)
  get({ actor, name }: RequestOf<typeof getLlmConfig>) {
    requireScope(actor, 'ai-gateway:read');
    return configurations.require(this.store.manager, { organisationId: actor.organisationId, name });
  }

  @Rpc(putLlmConfig)
  async put({ actor, name, expectedVersion, ...given }: RequestOf<typeof putLlmConfig>) {
    const { organisationId } = actor;
    const config = await this.catalogue.change(actor, async (work) => {
      await work.requireVersion(configurations, name, expectedVersion);
      const before = await configurations.get(work.manager, { organisationId, name });
      if (given.logPrompts && !before?.logPrompts && actor.role !== 'owner') {
        throw new Refusal('Forbidden', 'Only an owner can turn logPrompts on.');
      }
      const fallbacks = given.fallbacks.map((other, at) => ({
        field: `fallbacks[${at}]`,
        kind: configurations,
        name: other,
      }));
      const itself = fallbacks.find((fallback) => fallback.name === name);
      if (itself) throw invalidInput([{ field: itself.field, message: 'A configuration cannot fall back to itself.' }]);
      await work.requireKnown(fallbacks);
      return work.set(configurations, name, completeSettings(given));
    });
    this.configs.changed(organisationId);
    const unset = await this.warnings.aboutCredential(actor, config.credential);
    return { ...config, warnings: [...unset, ...aboutWindow(config.contextWindow)] };
  }

  @Rpc(deleteLlmConfig)
  async delete({ actor, name }: RequestOf<typeof deleteLlmConfig>) {
    const { organisationId } = actor;
    await this.catalogue.change(actor, async (work) => {
      requireUnused(`The LLM configuration ${name}`, await usersOf(work.manager, { organisationId, name }));
      await work.delete(configurations, name);
    });
    this.configs.changed(organisationId);
    return {};
  }
}

async function usersOf(manager: EntityManager, { organisationId, name: llm }: Place): Promise<string[]> {
  const falling = await configurations.namesOf(manager, { organisationId, fallbacks: ArrayContains([llm]) });
  return [
    ...(await teams.namesOf(manager, { organisationId, llm })).map((name) => `the team ${name}`),
    ...(await agents.namesOf(manager, { organisationId, llm })).map((name) => `the agent ${name}`),
    ...falling.map((name) => `the configuration ${name} (as a fallback)`),
  ];
}
