import {
  type AiErrorFields,
  type ChatRequest,
  type EmbeddingList,
  type EmbeddingsRequest,
  inferChat,
  inferEmbeddings,
  Refusal,
  resolveAgent,
  type ResolvedAgent,
} from '@warren/contracts';
import { type Bus, BusError } from '@warren/messaging';
import { StepFailure } from '../../steps/step-failure.ts';
import type { EffectContext } from '../node-type.ts';
import { type Answer, usageOf } from './answer.ts';
import { WatchedCalls } from './watched-calls.ts';

/** The gateway keeps to a call's timeout itself. One that is silent for this much longer has died. */
const GRACE_MS = 10_000;
const PASSING_CLIENT_ERRORS = new Set([408, 409, 425, 429]);
const CODES: Partial<Record<number, string>> = { 404: 'NotFound', 429: 'RateLimited', 504: 'Timeout' };

type Step = Pick<EffectContext, 'caller' | 'timeoutMs' | 'secretNames' | 'signal'>;

function modelFailure({ message, retryAfterMs, ...details }: AiErrorFields): StepFailure | Refusal {
  const { status, code } = details;
  // The gateway is up, but its database or the config service is not.
  if (code === 'gateway_unavailable') return new Refusal('Unavailable', message);
  const retryable = status >= 500 || PASSING_CLIENT_ERRORS.has(status);
  return new StepFailure(CODES[status] ?? 'ModelError', message, { details, retryable, retryAfterMs });
}

function busFailure(error: unknown): never {
  if (!(error instanceof BusError)) throw error;
  const { code, message } = error;
  if (code === 'Unavailable' || code === 'Timeout') throw new Refusal('Unavailable', message);
  if (code === 'NotFound' || code === 'Conflict') throw new StepFailure(code, message);
  if (code === 'TooLarge') throw new StepFailure('LimitExceeded', `The request to the model is too large. ${message}`);
  if (code === 'InvalidInput') throw new StepFailure('InvalidSetting', message);
  throw new StepFailure('InternalError', message, { retryable: true });
}

const callOf = ({ caller: { runId, origin }, timeoutMs, secretNames: secrets }: Step) => ({
  organisationId: origin.organisationId,
  runId,
  timeoutMs: Math.ceil(timeoutMs),
  secrets,
});

const optionsOf = ({ caller, timeoutMs }: Step) => ({
  requestId: caller.origin.requestId,
  timeoutMs: timeoutMs + GRACE_MS,
});

/** The AI gateway, as steps call it. While it is away, each call throws an `Unavailable`, which the step waits out. */
export class Gateway {
  private readonly calls: WatchedCalls;

  constructor(private readonly bus: Bus) {
    this.calls = new WatchedCalls(bus);
  }

  start(): Promise<void> {
    return this.calls.start();
  }

  async chat(step: Step, request: ChatRequest, llmVersion?: number): Promise<Answer> {
    const call = { ...callOf(step), llmVersion, request };
    const result = await this.calls
      .make(step.signal, (watch) => this.bus.call(inferChat, { ...call, watch }, optionsOf(step)))
      .catch(busFailure);
    if ('error' in result) throw modelFailure(result.error);
    const { choices, usage, model } = result.reply;
    if (!choices[0]) throw new StepFailure('ModelError', 'The model gave no answer.', { retryable: true });
    return { message: choices[0].message, finishReason: choices[0].finish_reason, usage: usageOf(usage), model };
  }

  async embed(step: Step, request: EmbeddingsRequest): Promise<EmbeddingList> {
    const call = { ...callOf(step), request };
    const result = await this.calls
      .make(step.signal, (watch) => this.bus.call(inferEmbeddings, { ...call, watch }, optionsOf(step)))
      .catch(busFailure);
    if ('error' in result) throw modelFailure(result.error);
    return result.reply;
  }

  resolveAgent({ caller }: Step, name: string): Promise<ResolvedAgent> {
    const { organisationId, requestId } = caller.origin;
    return this.bus.call(resolveAgent, { organisationId, name }, { requestId }).catch(busFailure);
  }
}
