import { Injectable } from '@nestjs/common';
import { type JsonObject, type RestApiConfig, restApiConfigSchema, type RestAuthentication } from '@warren/contracts';
import { Egress } from '@warren/runtime';
import { Intake } from '../../deliveries/intake.ts';
import type { Route } from '../../deployments/route-claims.ts';
import type { OpenTrigger, TriggerKind } from '../trigger-kind.ts';
import { ApiKeys } from './callers/api-keys.ts';
import type { Authenticator } from './callers/caller.ts';
import { introspectionAuthenticator } from './callers/introspection.ts';
import { jwtAuthenticator } from './callers/jwt.ts';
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
  ) {}

  /** A faulty path has no route. The trigger's health says why. */
  routesOf(config: JsonObject): Route[] {
    const { data } = routeSchema.safeParse(config);
    return data?.httpMethod.map((method) => ({ method, path: data.endpointPath })) ?? [];
  }

  open(config: RestApiConfig): OpenTrigger {
    const authenticator = config.requireAuthentication ? this.authenticatorFor(config.authentication) : undefined;
    return new Endpoint(config, authenticator, this.intake, this.replies);
  }

  private authenticatorFor(settings: RestAuthentication): Authenticator {
    switch (settings.type) {
      case 'api-key':
        return this.apiKeys;
      case 'jwt':
        return jwtAuthenticator(settings, this.egress);
      case 'oauth2':
        return introspectionAuthenticator(settings, this.egress);
    }
  }
}
