import { Injectable } from '@nestjs/common';
import type { Trigger } from '@warren/contracts';
import type { SharedPath } from '../deployments/directory.ts';
import type { Route } from '../deployments/route-claims.ts';
import { ChatKind } from '../visitors/chat/index.ts';
import { FormKind } from '../visitors/form/index.ts';
import { MultiModalKind } from '../visitors/multi-modal/index.ts';
import { RestApiKind } from './rest-api/rest-api-kind.ts';
import type { TriggerKind } from './trigger-kind.ts';
import { WebhookKind } from './webhook/webhook-kind.ts';

/** The types of trigger that ingress serves. Others, such as `manual`, are only listed. */
@Injectable()
export class TriggerKinds {
  readonly sharedPaths: SharedPath[];
  private readonly all: TriggerKind[];

  constructor(webhook: WebhookKind, restApi: RestApiKind, form: FormKind, chat: ChatKind, multiModal: MultiModalKind) {
    this.all = [webhook, restApi, form, chat, multiModal];
    this.sharedPaths = this.all.flatMap(({ type, sharedPaths = [] }) => sharedPaths.map((path) => ({ type, path })));
  }

  of(trigger: Trigger): TriggerKind | undefined {
    return this.all.find(({ type }) => type === trigger.type);
  }

  routesOf(trigger: Trigger): Route[] {
    return this.of(trigger)?.routesOf?.(trigger.config) ?? [];
  }
}
