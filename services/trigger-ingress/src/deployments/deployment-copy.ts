import { Injectable } from '@nestjs/common';
import { type Deployment, Refusal, type reserveTrigger, stringifyJson, type Trigger } from '@warren/contracts';
import { EventStore, type Transaction } from '@warren/event-store';
import type { RequestOf } from '@warren/messaging';
import { In, Raw } from 'typeorm';
import { TriggerKinds } from '../triggers/trigger-kinds.ts';
import { deployments, reservations } from './deployment-tables.ts';
import { type Claim, collide, shapeOf } from './route-claims.ts';

/** Long enough for the executor to store a deployment, and short enough that a failed one soon frees its path. */
const RESERVATION = `interval '30 seconds'`;

// The same words whoever holds the route, which may be another organisation.
const routeTaken = () =>
  new Refusal('Conflict', "The trigger's method and path collide with those of another workflow.", [
    { field: 'trigger.config.endpointPath', message: 'The path is taken.', fix: 'Choose another.' },
  ]);

/** Writes ingress's copy of the workflows, and the routes that they hold. */
@Injectable()
export class DeploymentCopy {
  constructor(
    private readonly store: EventStore,
    private readonly kinds: TriggerKinds,
  ) {}

  async reserve({ organisationId, workflowId, trigger }: RequestOf<typeof reserveTrigger>): Promise<void> {
    await this.inTurn(async ({ manager }) => {
      await manager.delete(reservations, { expiresAt: Raw((column) => `${column} <= now()`) });
      const held = (await manager.findOneBy(deployments, { workflowId }))?.routes ?? [];
      const wanted = this.routesOf(trigger).filter((route) => !held.includes(route));
      if (wanted.length === 0) return;
      const others = await manager.query<Claim[]>(
        `SELECT organisation_id AS "organisationId", unnest(routes) AS route FROM ingress.deployments WHERE workflow_id <> $1
         UNION ALL SELECT organisation_id, route FROM ingress.reservations WHERE workflow_id <> $1`,
        [workflowId],
      );
      if (wanted.some((route) => others.some((other) => collide({ organisationId, route }, other)))) throw routeTaken();
      const expiresAt = () => `now() + ${RESERVATION}`;
      const rows = wanted.map((route) => ({ workflowId, route, organisationId, expiresAt }));
      await manager.upsert(reservations, rows, ['workflowId', 'route']);
    });
  }

  /** Stores those that are newer than the copy, all or none. */
  async apply(given: Deployment[]): Promise<void> {
    await this.inTurn(async (transaction) => {
      const stored = await transaction.manager.query<{ id: string; revision: number }[]>(
        'SELECT workflow_id AS id, revision FROM ingress.deployments WHERE workflow_id = ANY ($1)',
        [given.map(({ workflowId }) => workflowId)],
      );
      const revisions = new Map(stored.map(({ id, revision }) => [id, revision]));
      for (const deployment of given) {
        if (deployment.revision <= (revisions.get(deployment.workflowId) ?? 0)) continue;
        revisions.set(deployment.workflowId, deployment.revision);
        await this.put(transaction, deployment);
      }
    });
  }

  async isEmpty(): Promise<boolean> {
    return !(await this.store.manager.exists(deployments));
  }

  private async put({ manager }: Transaction, deployment: Deployment): Promise<void> {
    const { workflowId, organisationId, revision, version, state, trigger } = deployment;
    const isDeleted = state === 'deleted';
    const routes = isDeleted ? [] : this.routesOf(trigger);
    await manager.query(
      `INSERT INTO ingress.deployments AS stored
         (workflow_id, organisation_id, revision, version, state, trigger, routes, claimed_at, change_number)
       VALUES ($1, $2, $3, $4, $5, $6, $7, clock_timestamp(), nextval('ingress.deployment_changes'))
       ON CONFLICT (workflow_id) DO UPDATE SET
         revision = $3, version = $4, state = $5, trigger = $6, routes = $7, change_number = excluded.change_number,
         claimed_at = CASE WHEN stored.routes = $7 THEN stored.claimed_at ELSE excluded.claimed_at END`,
      [workflowId, organisationId, revision, version, state, stringifyJson(trigger), routes],
    );
    await manager.delete(reservations, isDeleted ? { workflowId } : { workflowId, route: In(routes) });
  }

  private routesOf(trigger: Trigger): string[] {
    return this.kinds.routesOf(trigger).map(shapeOf);
  }

  /** One writer at a time: no route is given twice, and change numbers are committed in order. */
  private inTurn(work: (transaction: Transaction) => Promise<void>): Promise<void> {
    return this.store.transaction(async (transaction) => {
      await transaction.lock('deployments');
      await work(transaction);
    });
  }
}
