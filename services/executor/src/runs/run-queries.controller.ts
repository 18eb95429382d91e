import { Controller } from '@nestjs/common';
import {
  getRun,
  getRunFigures,
  getRunReply,
  getRunStatuses,
  listRunEvents,
  listRuns,
  requireScope,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { EnvironmentCache } from '@warren/runtime';
import { Any } from 'typeorm';
import { SecretMask } from '../secrets/secret-mask.ts';
import { Versions } from '../workflows/versions.ts';
import { findRuns } from './find-runs.ts';
import { findRunFigures } from './run-figures.ts';
import { RunFinder } from './run-finder.ts';
import { exists } from './run-state.ts';
import { runRows, runStream } from './run-stream.ts';
import { asReply, endingOf, responseOf, viewOf } from './run-views.ts';

@Controller()
export class RunQueriesController {
  constructor(
    private readonly store: EventStore,
    private readonly finder: RunFinder,
    private readonly versions: Versions,
    private readonly environments: EnvironmentCache,
  ) {}

  @Rpc(getRun)
  async get({ actor, runId }: RequestOf<typeof getRun>): Promise<ReplyOf<typeof getRun>> {
    requireScope(actor, 'runs:read');
    const { state } = await this.finder.load(actor.organisationId, runId);
    return viewOf(runId, state, await this.versions.get(state.origin.workflowId, state.origin.workflowVersion));
  }

  @Rpc(listRuns)
  list(request: RequestOf<typeof listRuns>): Promise<ReplyOf<typeof listRuns>> {
    requireScope(request.actor, 'runs:read');
    return findRuns(this.store.manager, this.versions, request);
  }

  // Few at once, because each reads every run of its period.
  @Rpc(getRunFigures, { concurrency: 2 })
  figures(request: RequestOf<typeof getRunFigures>): Promise<ReplyOf<typeof getRunFigures>> {
    requireScope(request.actor, 'runs:read');
    return findRunFigures(this.store.manager, request);
  }

  @Rpc(getRunStatuses)
  async statuses({
    organisationId,
    runIds,
  }: RequestOf<typeof getRunStatuses>): Promise<ReplyOf<typeof getRunStatuses>> {
    const rows = await this.store.manager.findBy(runRows, { organisationId, id: Any(runIds) });
    return Object.fromEntries(rows.map(({ id, status }) => [id, status]));
  }

  @Rpc(listRunEvents)
  async events(request: RequestOf<typeof listRunEvents>): Promise<ReplyOf<typeof listRunEvents>> {
    requireScope(request.actor, 'runs:read');
    const { items, next } = await this.finder.pageOfEvents(request);
    return { items: items.map(({ version, event: { type, at, ...data } }) => ({ version, type, at, data })), next };
  }

  @Rpc(getRunReply)
  async reply({ organisationId, runId, masked }: RequestOf<typeof getRunReply>): Promise<ReplyOf<typeof getRunReply>> {
    const { state } = await this.store.load(runStream, runId);
    if (!exists(state) || state.origin.organisationId !== organisationId) return { reply: null };
    const response = responseOf(state);
    if (!response) return { reply: endingOf(state) ?? null };
    if (!response.secrets || masked) return { reply: asReply(response.value) };
    const { secrets, addons } = await this.versions.get(state.origin.workflowId, state.origin.workflowVersion);
    return {
      reply: asReply(SecretMask.of(await this.environments.get(organisationId, secrets, addons)).reveal(response)),
    };
  }
}
