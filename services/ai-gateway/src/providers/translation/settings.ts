import { type ChatRequest, isJsonObject } from '@warren/contracts';
import { unsupported } from '../failure.ts';

/** Refuses what only OpenAI's API has, where a reply without it would look right and be wrong. */
export function refuseOpenAiOnly(request: ChatRequest, provider: string): void {
  const { logit_bias: bias, modalities } = request;
  const asked = {
    logprobs: request.logprobs,
    logit_bias: isJsonObject(bias) && Object.keys(bias).length > 0,
    functions: request.functions,
    audio: request.audio,
    modalities: Array.isArray(modalities) && modalities.some((modality) => modality !== 'text'),
    web_search_options: request.web_search_options,
  };
  const [param] = Object.entries(asked).find(([, value]) => value) ?? [];
  if (param) throw unsupported(param, `Is not supported for ${provider} models.`);
}

export const tokenLimitOf = (request: ChatRequest) => request.max_completion_tokens ?? request.max_tokens ?? undefined;

/** The stop sequences that are wanted and not empty, if there are any. */
export function stopsOf({ stop }: ChatRequest, isWanted: (stop: string) => boolean = () => true): string[] | undefined {
  const stops = [stop ?? []].flat().filter((each) => each !== '' && isWanted(each));
  return stops.length > 0 ? stops : undefined;
}
