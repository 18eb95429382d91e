import { Controller, Inject } from '@nestjs/common';
import {
  type Actor,
  type Delivery,
  type Deployment,
  getFiring,
  getSchedulesHealth,
  getTriggerHealth,
  listDeliveries,
  Refusal,
  requireScope,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { type Bus, type RequestOf, Rpc } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import { DeploymentCache } from '../deployments/deployment-cache.ts';
import { OpenTriggers } from '../triggers/open-triggers.ts';
import { deliveryStream, firingOf } from './delivery-stream.ts';
import { findDeliveries } from './find-deliveries.ts';
import { healthOf } from './health.ts';

@Controller()
export class DeliveriesController {
  constructor(
    private readonly store: EventStore,
    private readonly cache: DeploymentCache,
    private readonly triggers: OpenTriggers,
    @Inject(BUS) private readonly bus: Bus,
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

  @Rpc(getTriggerHealth)
  async health({ actor, workflowId }: RequestOf<typeof getTriggerHealth>) {
    requireScope(actor, 'workflows:read');
    const deployment = await this.ownDeployment(actor, workflowId);
    if (deployment.trigger.type === 'schedule') return this.bus.call(getSchedulesHealth, { actor, workflowId });
    const latest = async (...outcomes: Delivery['outcome'][]) =>
      (await findDeliveries(this.store.manager, { workflowId, outcomes, limit: 1 })).items[0];
    const isEnabled = deployment.state === 'enabled';
    return healthOf({
      isEnabled,
      fault: isEnabled ? await this.faultOf(deployment) : undefined,
      lastSuccess: await latest('accepted', 'duplicate', 'ignored'),
      lastRefusal: await latest('refused'),
      now: new Date().toISOString(),
    });
  }

  private async ownDeployment(actor: Actor, workflowId: string): Promise<Deployment> {
    const deployment = (await this.cache.current()).get(workflowId);
    if (deployment?.organisationId !== actor.organisationId)
      throw new Refusal('NotFound', 'There is no such workflow.');
    return deployment;
  }

  private async faultOf(deployment: Deployment): Promise<string | undefined> {
    const isShadowed = (await this.cache.current()).isShadowed(deployment.workflowId);
    return isShadowed ? 'Another workflow took the path first. Choose another.' : this.triggers.faultOf(deployment);
  }
}
