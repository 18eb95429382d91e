import { Injectable } from '@nestjs/common';
import type { Actor, LlmConfig } from '@warren/contracts';
import { LlmConfigs } from '../../catalogue/index.ts';
import { unknownModel } from '../errors.ts';

const toModel = ({ name, createdAt, provider, contextWindow }: LlmConfig) => ({
  id: name,
  object: 'model',
  created: Math.floor(Date.parse(createdAt) / 1000),
  owned_by: provider,
  ownedBy: provider,
  context_window: contextWindow,
  contextWindow,
});

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw unknownModel(segment);
  }
}

/** An organisation's LLM configurations, as OpenAI lists models. */
@Injectable()
export class Models {
  constructor(private readonly configs: LlmConfigs) {}

  async list({ organisationId }: Actor) {
    return { object: 'list', data: (await this.configs.list(organisationId)).map(toModel) };
  }

  async get({ organisationId }: Actor, encodedId: string) {
    const id = decode(encodedId);
    const [config] = await this.configs.find(organisationId, id);
    if (!config) throw unknownModel(id);
    return toModel(config);
  }
}
