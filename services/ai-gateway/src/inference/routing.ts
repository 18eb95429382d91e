import { Injectable } from '@nestjs/common';
import type { LlmConfig } from '@warren/contracts';
import { EnvironmentCache } from '@warren/runtime';
import { LlmConfigs } from '../catalogue/index.ts';
import { AiError, type Target } from '../upstream/index.ts';
import type { Call } from './call.ts';
import { unknownModel } from './errors.ts';

export interface Route {
  config: LlmConfig;
  /** The configuration, and then those of its fallbacks that can be called. */
  targets: Target[];
}

const missingSecret = ({ name, credential }: LlmConfig) =>
  new AiError({
    status: 424,
    code: 'credential_missing',
    message: `The LLM configuration ${name} needs the secret ${String(credential)}, which is not set.`,
  });

const missingProviderKey = ({ name }: LlmConfig) =>
  new AiError({
    status: 401,
    code: 'provider_key_missing',
    message: `${name} takes the caller's own key for the provider. Send that as \`Authorization: Bearer\`, and Warren's as \`X-API-Key\`.`,
  });

/** Turns the model that a call names into servers to try, each with its key. */
@Injectable()
export class Routing {
  constructor(
    private readonly configs: LlmConfigs,
    private readonly environments: EnvironmentCache,
  ) {}

  async routeOf(call: Call, model: string): Promise<Route> {
    const { organisationId, llmVersion } = call;
    const [config, ...fallbacks] = await (llmVersion === undefined
      ? this.configs.find(organisationId, model)
      : this.configs.at(organisationId, model, llmVersion));
    if (!config) throw unknownModel(model);
    // A caller who names another configuration has not meant its `Authorization` for any provider.
    const providerKey = config.passthrough ? await call.providerKey?.() : undefined;
    const first = await this.targetOf(organisationId, config, providerKey);
    if (!first) throw config.credential ? missingSecret(config) : missingProviderKey(config);
    const targets = [first];
    for (const fallback of fallbacks) {
      const target = await this.targetOf(organisationId, fallback, providerKey);
      if (target) targets.push(target);
    }
    return { config, targets };
  }

  /** Gives nothing if the key that it needs is missing. */
  private async targetOf(organisationId: string, config: LlmConfig, providerKey?: string): Promise<Target | undefined> {
    const { name, provider, model, credential, retries } = config;
    const passthrough = config.passthrough && providerKey !== undefined;
    const apiKey = passthrough ? providerKey : await this.secretOf(organisationId, credential);
    if (apiKey === undefined && (credential || config.passthrough)) return undefined;
    return {
      name,
      provider,
      model,
      apiKey,
      passthrough,
      retries,
      baseUrl: config.baseUrl ?? undefined,
      timeoutMs: Math.ceil(config.timeoutSeconds * 1000),
      maxOutputTokens: config.maxOutputTokens ?? undefined,
    };
  }

  private async secretOf(organisationId: string, name: string | null): Promise<string | undefined> {
    if (name === null) return undefined;
    const { secrets } = await this.environments.get(organisationId, [name]);
    return Object.hasOwn(secrets, name) ? secrets[name]?.trim() : undefined;
  }
}
