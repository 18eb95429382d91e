import { Controller } from '@nestjs/common';
import {
  type Agent,
  deleteAgent,
  getAgent,
  listAgents,
  putAgent,
  Refusal,
  requireScope,
  resolveAgent,
} from '@warren/contracts';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { Catalogue } from './entries/catalogue.ts';
import type { Place } from './entries/entry-kind.ts';
import { agents, configurations, teams } from './kinds.ts';
import { resolved, whyNoLlm } from './resolution.ts';
import { Warnings } from './warnings.ts';

@Controller()
export class AgentsController {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly warnings: Warnings,
  ) {}

  @Rpc(listAgents)
  list({ actor, team, ...query }: RequestOf<typeof listAgents>) {
    requireScope(actor, 'ai-gateway:read');
    const { organisationId } = actor;
    return this.catalogue.read(async (manager) => {
      const { items, next } = await agents.page(manager, { organisationId, ...(team && { team }) }, query);
      const shown = [];
      for (const agent of items) shown.push(await resolved(manager, organisationId, agent));
      return { items: shown, next };
    });
  }

  @Rpc(getAgent)
  get({ actor, name }: RequestOf<typeof getAgent>) {
    requireScope(actor, 'ai-gateway:read');
    return this.require({ organisationId: actor.organisationId, name });
  }

  @Rpc(putAgent)
  async put({ actor, name, expectedVersion, ...settings }: RequestOf<typeof putAgent>) {
    const agent = await this.catalogue.change(actor, async (work) => {
      await work.requireVersion(agents, name, expectedVersion);
      await work.requireKnown([
        { field: 'team', kind: teams, name: settings.team },
        { field: 'llm', kind: configurations, name: settings.llm },
      ]);
      return resolved(work.manager, actor.organisationId, await work.set(agents, name, settings));
    });
    const aboutTools = await this.warnings.aboutTools(actor, agent.tools);
    return { ...agent, warnings: agent.resolvedLlm ? aboutTools : [whyNoLlm(agent), ...aboutTools] };
  }

  @Rpc(deleteAgent)
  async delete({ actor, name }: RequestOf<typeof deleteAgent>) {
    await this.catalogue.change(actor, (work) => work.delete(agents, name));
    return {};
  }

  @Rpc(resolveAgent)
  async resolve(place: RequestOf<typeof resolveAgent>) {
    const agent = await this.require(place);
    const {
      name,
      instructions,
      tools,
      maxTurns,
      temperature,
      maxTokens,
      resolvedLlm: llm,
      resolvedCompaction: compaction,
    } = agent;
    if (!llm || !compaction) throw new Refusal('Conflict', whyNoLlm(agent));
    return { name, instructions, tools, maxTurns, temperature, maxTokens, compaction, llm };
  }

  private require(place: Place): Promise<Agent> {
    return this.catalogue.read(async (manager) =>
      resolved(manager, place.organisationId, await agents.require(manager, place)),
    );
  }
}
