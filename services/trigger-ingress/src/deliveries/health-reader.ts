import { Inject, Injectable } from '@nestjs/common';
import { type Actor, type Deployment, getSchedulesHealth, type TriggerHealth } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import { DeploymentCache } from '../deployments/deployment-cache.ts';
import { isListenerType } from '../listeners/listener-kinds.ts';
import { listenerHealth } from '../listeners/running/listener-health.ts';
import { OpenTriggers } from '../triggers/open-triggers.ts';
import { findLatestDeliveries } from './find-deliveries.ts';
import { healthOf } from './health.ts';

export type Reading = [Deployment, TriggerHealth];

/** The health of triggers of every type, each from the place that knows it. */
@Injectable()
export class HealthReader {
  constructor(
    private readonly store: EventStore,
    private readonly cache: DeploymentCache,
    private readonly triggers: OpenTriggers,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  ofSchedule(actor: Actor, workflowId: string, timeoutMs?: number): Promise<TriggerHealth> {
    return this.bus.call(getSchedulesHealth, { actor, workflowId }, { timeoutMs });
  }

  /** For the triggers that ingress serves, which are all but schedules. The order is not kept. */
  async ofServed(deployments: Deployment[]): Promise<Reading[]> {
    const { listening, called } = Object.groupBy(deployments, ({ trigger }) =>
      isListenerType(trigger.type) ? 'listening' : 'called',
    );
    return [
      ...(listening ? await listenerHealth(this.store.manager, listening) : []),
      ...(called ? await this.fromDeliveries(called) : []),
    ];
  }

  private async fromDeliveries(deployments: Deployment[]): Promise<Reading[]> {
    const ids = deployments.map(({ workflowId }) => workflowId);
    const latest = await findLatestDeliveries(this.store.manager, ids);
    return Promise.all(
      deployments.map(async (deployment): Promise<Reading> => {
        const isEnabled = deployment.state === 'enabled';
        const fault = isEnabled ? await this.faultOf(deployment) : undefined;
        const now = new Date().toISOString();
        return [deployment, healthOf({ ...latest.get(deployment.workflowId), isEnabled, fault, now })];
      }),
    );
  }

  private async faultOf(deployment: Deployment): Promise<string | undefined> {
    const isShadowed = (await this.cache.current()).isShadowed(deployment.workflowId);
    return isShadowed ? 'Another workflow took the path first. Choose another.' : this.triggers.faultOf(deployment);
  }
}
