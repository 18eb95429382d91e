import { toProblem } from '@warren/runtime';
import { AiError } from '../upstream/index.ts';

const QUOTED_LENGTH = 200;

export const unknownModel = (model: string) =>
  new AiError({
    status: 404,
    code: 'model_not_found',
    param: 'model',
    message: `The model ${JSON.stringify(model.slice(0, QUOTED_LENGTH))} does not exist. A model is the name of an LLM configuration, or a provider's model that just one of them uses.`,
  });

/** 499 is the customary mark of a caller who left first. */
export const hungUp = () => new AiError({ status: 499, code: 'client_closed', message: 'The client hung up.' });

/** What the caller is told of an error. One that was not meant for callers gives a bare 500. */
export function toAiError(error: unknown): AiError {
  if (error instanceof AiError) return error;
  const { status, detail = 'The gateway failed unexpectedly.' } = toProblem(error);
  return new AiError({
    status,
    message: detail,
    ...(status === 503 && { code: 'gateway_unavailable', retryAfterMs: 5000 }),
  });
}
