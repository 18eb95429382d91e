import { Injectable } from '@nestjs/common';
import { type getBacklog, Refusal } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { ReplyOf } from '@warren/messaging';
import { refusalCounter, roomFor, ServiceContext } from '@warren/runtime';
import { LRUCache } from 'lru-cache';
import { type Counter, Registry } from 'prom-client';

const TRUST_COUNTS_MS = 500;

type Queues = ReplyOf<typeof getBacklog>['queued'];

/** Counts the runs that are queued. */
@Injectable()
export class Backlog {
  private readonly refusals: Counter<'limit'>;
  private readonly recent = new LRUCache<string, Queues>({
    max: 1000,
    ttl: TRUST_COUNTS_MS,
    ignoreFetchAbort: true,
    fetchMethod: (organisationId) => this.queuesOf([organisationId]),
  });

  constructor(
    private readonly store: EventStore,
    private readonly context: ServiceContext,
    registry: Registry,
  ) {
    this.refusals = refusalCounter(registry);
  }

  queuesOf(organisationIds: string[]): Promise<Queues> {
    return this.store.manager.query(
      `SELECT organisation_id AS "organisationId", workflow_id AS "workflowId", count(*)::int AS runs
       FROM executor.runs WHERE organisation_id = ANY ($1::uuid[]) AND status = 'queued' GROUP BY 1, 2`,
      [organisationIds],
    );
  }

  async storedAmong(runIds: string[]): Promise<string[]> {
    const rows = await this.store.manager.query<{ id: string }[]>(
      'SELECT id FROM executor.runs WHERE id = ANY ($1::uuid[])',
      [runIds],
    );
    return rows.map(({ id }) => id);
  }

  /** For runs that are started by hand, and so do not pass ingress. */
  async requireRoom(organisationId: string, workflowId: string): Promise<void> {
    const queues = await this.recent.forceFetch(organisationId);
    const own = queues.find((queue) => queue.workflowId === workflowId)?.runs ?? 0;
    const total = queues.reduce((sum, { runs }) => sum + runs, 0);
    if (roomFor(own, total, this.context.settings.WARREN_MAX_BACKLOG) > 0) return;
    this.refusals.inc({ limit: 'backlog' });
    throw new Refusal('Unavailable', 'Too many runs are waiting to begin. Try again later.');
  }
}
