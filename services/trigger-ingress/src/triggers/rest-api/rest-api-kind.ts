import { Injectable } from '@nestjs/common';
import { Blobs } from '@warren/blobs';
import { type JsonObject, type RestApiConfig, restApiConfigSchema } from '@warren/contracts';
import { Egress } from '@warren/runtime';
import { Intake } from '../../deliveries/intake.ts';
import type { Route } from '../../deployments/route-claims.ts';
import type { OpenTrigger, TriggerKind } from '../trigger-kind.ts';
import { Admission } from './callers/admission.ts';
import { ApiKeys } from './callers/api-keys.ts';
import { Endpoint } from './endpoint.ts';
import { RunReplies } from './run-replies.ts';

const routeSchema = restApiConfigSchema.pick({ endpointPath: true, httpMethod: true }).strip();

@Injectable()
export class RestApiKind implements TriggerKind<RestApiConfig> {
  readonly type = 'rest-api';
  readonly schema = restApiConfigSchema;

  constructor(
    private readonly intake: Intake,
    private readonly replies: RunReplies,
    private readonly apiKeys: ApiKeys,
    private readonly egress: Egress,
    private readonly blobs: Blobs,
  ) {}

  /** A faulty path has no route. The trigger's health says why. */
  routesOf(config: JsonObject): Route[] {
    const { data } = routeSchema.safeParse(config);
    return data?.httpMethod.map((method) => ({ method, path: data.endpointPath })) ?? [];
  }

  open(config: RestApiConfig): OpenTrigger {
    const admission = new Admission(config, this.apiKeys, this.egress);
    return new Endpoint(config, admission, this.intake, this.replies, this.blobs);
  }
}
