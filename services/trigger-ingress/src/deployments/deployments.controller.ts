import { Controller } from '@nestjs/common';
import { applyDeployment, type Deployment, reserveTrigger, workflowChanged } from '@warren/contracts';
import type { RequestOf } from '@warren/messaging';
import { OnEvent, Rpc } from '@warren/messaging/nest';
import { TriggerKinds } from '../triggers/trigger-kinds.ts';
import { DeploymentCache } from './deployment-cache.ts';
import { DeploymentCopy } from './deployment-copy.ts';
import { Refill } from './refill.ts';

// Writers take turns anyway. More of them would only hold connections that deliveries need.
const FEW_AT_ONCE = { concurrency: 2 };

@Controller()
export class DeploymentsController {
  constructor(
    private readonly copy: DeploymentCopy,
    private readonly cache: DeploymentCache,
    private readonly refill: Refill,
    private readonly kinds: TriggerKinds,
  ) {}

  @Rpc(reserveTrigger, FEW_AT_ONCE)
  async reserve(request: RequestOf<typeof reserveTrigger>) {
    if (this.kinds.routesOf(request.trigger).length > 0) {
      await this.refill.ensureUsable();
      await this.copy.reserve(request);
    }
    return {};
  }

  @Rpc(applyDeployment)
  async apply(deployment: Deployment) {
    await this.copy.apply([deployment]);
    // Also when it changed nothing: `workflowChanged` may have stored the same revision a moment ago.
    await this.cache.publishChange();
    return {};
  }

  @OnEvent(workflowChanged, 'trigger-ingress', FEW_AT_ONCE)
  async follow(deployment: Deployment) {
    await this.copy.apply([deployment]);
  }
}
