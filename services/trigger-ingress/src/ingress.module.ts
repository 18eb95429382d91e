import { Module } from '@nestjs/common';
import { DeliveriesController } from './deliveries/deliveries.controller.ts';
import { DeliveryLog } from './deliveries/delivery-log.ts';
import { Intake } from './deliveries/intake.ts';
import { Replays } from './deliveries/replays.ts';
import { DeploymentCache } from './deployments/deployment-cache.ts';
import { DeploymentCopy } from './deployments/deployment-copy.ts';
import { DeploymentsController } from './deployments/deployments.controller.ts';
import { Refill } from './deployments/refill.ts';
import { Replicas } from './deployments/replicas.ts';
import { fromFeatures } from './features.ts';
import { ForwardingController } from './http/forwarding.controller.ts';
import { Forwarding } from './http/forwarding.ts';
import { Gateway } from './http/gateway.ts';
import { Backlog } from './overload/backlog.ts';
import { Capacity } from './overload/capacity.ts';
import { OpenTriggers } from './triggers/open-triggers.ts';
import { ApiKeys } from './triggers/rest-api/callers/api-keys.ts';
import { RestApiKind } from './triggers/rest-api/rest-api-kind.ts';
import { RunReplies } from './triggers/rest-api/run-replies.ts';
import { TriggerKinds } from './triggers/trigger-kinds.ts';
import { WebhookKind } from './triggers/webhook/webhook-kind.ts';

@Module({
  controllers: [
    DeliveriesController,
    DeploymentsController,
    ForwardingController,
    ...fromFeatures(({ controllers }) => controllers),
  ],
  providers: [
    ...[DeploymentCache, DeploymentCopy, Refill, Replicas],
    ...[DeliveryLog, Intake, Replays],
    ...[Forwarding, Gateway],
    ...[Backlog, Capacity],
    ...[OpenTriggers, TriggerKinds],
    ...[ApiKeys, RestApiKind, RunReplies, WebhookKind],
    ...fromFeatures(({ providers }) => providers),
  ],
})
export class IngressModule {}
