import { Controller } from '@nestjs/common';
import { deleteTeam, getTeam, listTeams, putTeam, requireScope, type Team, type TeamSettings } from '@warren/contracts';
import type { RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import type { EntityManager } from 'typeorm';
import { Catalogue } from './entries/catalogue.ts';
import type { Listed } from './entries/entry-kind.ts';
import { requireUnused } from './entries/in-use.ts';
import { agents, configurations, teams } from './kinds.ts';

@Controller()
export class TeamsController {
  constructor(private readonly catalogue: Catalogue) {}

  @Rpc(listTeams)
  list({ actor, ...query }: RequestOf<typeof listTeams>) {
    requireScope(actor, 'ai-gateway:read');
    const { organisationId } = actor;
    return this.catalogue.read(async (manager) => {
      const { items, next } = await teams.page(manager, { organisationId }, query);
      const shown = [];
      for (const team of items) shown.push(await withAgents(manager, organisationId, team));
      return { items: shown, next };
    });
  }

  @Rpc(getTeam)
  get({ actor, name }: RequestOf<typeof getTeam>) {
    requireScope(actor, 'ai-gateway:read');
    const { organisationId } = actor;
    return this.catalogue.read(async (manager) => {
      const team = await teams.require(manager, { organisationId, name });
      return withAgents(manager, organisationId, team);
    });
  }

  @Rpc(putTeam)
  put({ actor, name, llm, expectedVersion }: RequestOf<typeof putTeam>) {
    return this.catalogue.change(actor, async (work) => {
      await work.requireVersion(teams, name, expectedVersion);
      await work.requireKnown([{ field: 'llm', kind: configurations, name: llm }]);
      const team = await work.set(teams, name, { llm });
      return withAgents(work.manager, actor.organisationId, team);
    });
  }

  @Rpc(deleteTeam)
  delete({ actor, name }: RequestOf<typeof deleteTeam>) {
    return this.catalogue.change(actor, async (work) => {
      const members = await agents.namesOf(work.manager, { organisationId: actor.organisationId, team: name });
      requireUnused(
        `The team ${name}`,
        members.map((member) => `the agent ${member}`),
      );
      await work.delete(teams, name);
      return {};
    });
  }
}

async function withAgents(manager: EntityManager, organisationId: string, team: Listed<TeamSettings>): Promise<Team> {
  return { ...team, agents: await agents.namesOf(manager, { organisationId, team: team.name }) };
}
