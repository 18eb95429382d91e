import {
  DEFAULT_CONTEXT_WINDOW,
  invalidInput,
  type LlmSettings,
  providerNames,
  type putLlmConfig,
} from '@warren/contracts';
import type { RequestOf } from '@warren/messaging';
import { knownModel } from '../providers/known-models.ts';

type Given = Omit<RequestOf<typeof putLlmConfig>, 'actor' | 'name' | 'expectedVersion'>;

/** Fills in what follows from the model. The result is stored, so a newer release never changes a configuration. */
export function completeSettings(given: Given): LlmSettings {
  const known = knownModel(given.model);
  const provider = given.provider ?? known?.provider ?? (given.baseUrl ? 'openai' : undefined);
  if (!provider) {
    const fix = `Set it to one of ${providerNames.join(', ')}, or give the \`baseUrl\` of an OpenAI-compatible server.`;
    throw invalidInput([{ field: 'provider', message: 'Required for a model that Warren does not know.', fix }]);
  }
  return {
    ...given,
    provider,
    baseUrl: given.baseUrl ?? null,
    credential: given.credential ?? null,
    contextWindow: given.contextWindow ?? known?.contextWindow ?? DEFAULT_CONTEXT_WINDOW,
    maxOutputTokens: given.maxOutputTokens ?? known?.maxOutputTokens ?? null,
  };
}
