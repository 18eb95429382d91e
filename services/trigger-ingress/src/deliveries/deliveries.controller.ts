import { Controller } from '@nestjs/common';
import {
  type Actor,
  type Deployment,
  getDeliveryContent,
  getFiring,
  getTriggerHealth,
  listDeliveries,
  Refusal,
  replayDelivery,
  requireScope,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { MessageContext, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { DeploymentCache } from '../deployments/deployment-cache.ts';
import { deliveryStream, firingOf } from './delivery-stream.ts';
import { findDeliveries } from './find-deliveries.ts';
import { HealthReader } from './health-reader.ts';
import { Replays } from './replays.ts';

@Controller()
export class DeliveriesController {
  constructor(
    private readonly store: EventStore,
    private readonly cache: DeploymentCache,
    private readonly reader: HealthReader,
    private readonly replays: Replays,
  ) {}

  // Few at once, because only large inputs are fetched.
  @Rpc(getFiring, { concurrency: 4 })
  async firing({ organisationId, runId }: RequestOf<typeof getFiring>) {
    const { state } = await this.store.load(deliveryStream, runId);
    if (state?.organisationId !== organisationId) throw new Refusal('NotFound', 'No delivery started that run.');
    return firingOf(runId, state);
  }

  @Rpc(listDeliveries)
  async list({ actor, outcome, ...query }: RequestOf<typeof listDeliveries>) {
    requireScope(actor, 'runs:read');
    await this.ownDeployment(actor, query.workflowId);
    return findDeliveries(this.store.manager, { ...query, outcomes: outcome && [outcome] });
  }

  @Rpc(getDeliveryContent, { concurrency: 4 })
  async content({ actor, workflowId, deliveryId }: RequestOf<typeof getDeliveryContent>) {
    requireScope(actor, 'runs:read');
    await this.ownDeployment(actor, workflowId);
    return { input: (await this.replays.contentOf(workflowId, deliveryId)).input };
  }

  @Rpc(replayDelivery, { concurrency: 4 })
  async replay(request: RequestOf<typeof replayDelivery>, { requestId }: MessageContext) {
    const { actor, workflowId, deliveryId, idempotencyKey: key } = request;
    requireScope(actor, 'runs:write');
    return this.replays.replay(actor, await this.ownDeployment(actor, workflowId), { deliveryId, key, requestId });
  }

  @Rpc(getTriggerHealth)
  async health({ actor, workflowId }: RequestOf<typeof getTriggerHealth>) {
    requireScope(actor, 'workflows:read');
    const deployment = await this.ownDeployment(actor, workflowId);
    if (deployment.trigger.type === 'schedule') return this.reader.ofSchedule(actor, workflowId);
    const [reading] = await this.reader.ofServed([deployment]);
    if (!reading) throw new Error('A deployment was given no health');
    return reading[1];
  }

  private async ownDeployment(actor: Actor, workflowId: string): Promise<Deployment> {
    const deployment = (await this.cache.current()).get(workflowId);
    if (deployment?.organisationId !== actor.organisationId)
      throw new Refusal('NotFound', 'There is no such workflow.');
    return deployment;
  }
}
