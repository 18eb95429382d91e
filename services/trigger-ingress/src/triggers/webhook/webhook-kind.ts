import { Injectable } from '@nestjs/common';
import { Blobs } from '@warren/blobs';
import { type WebhookConfig, webhookConfigSchema } from '@warren/contracts';
import { DeliveryLog } from '../../deliveries/delivery-log.ts';
import { Intake } from '../../deliveries/intake.ts';
import type { OpenTrigger, TriggerKind } from '../trigger-kind.ts';
import { generic } from './providers/generic.ts';
import { github } from './providers/github.ts';
import { slack } from './providers/slack.ts';
import { stripe } from './providers/stripe.ts';
import { Webhook } from './webhook.ts';

const providers = { generic, github, slack, stripe };

@Injectable()
export class WebhookKind implements TriggerKind<WebhookConfig> {
  readonly type = 'webhook';
  readonly schema = webhookConfigSchema;
  readonly sharedPaths = ['/api/webhook/:workflowId', '/workflows/webhook/:workflowId'];

  constructor(
    private readonly intake: Intake,
    private readonly log: DeliveryLog,
    private readonly blobs: Blobs,
  ) {}

  open(config: WebhookConfig): OpenTrigger {
    return new Webhook(config, providers[config.provider], this.intake, this.log, this.blobs);
  }
}
