import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../providers/failure.ts';
import { AiError } from './ai-error.ts';
import { redact } from './redact.ts';
import type { CallOptions, Target } from './target.ts';

const FIRST_BACKOFF_MS = 250;
const LONGEST_BACKOFF_MS = 8000;
/** For all the waits of one target. A caller is better served by a fallback, or by being told how long to wait. */
const LONGEST_WAIT_MS = 30_000;

const backoff = (retried: number) =>
  Math.min(FIRST_BACKOFF_MS * 2 ** retried, LONGEST_BACKOFF_MS) * (1 - Math.random() / 4);

function abandoned({ reason }: AbortSignal): AiError {
  if (reason instanceof AiError) return reason;
  return (reason as Error | undefined)?.name === 'TimeoutError'
    ? new AiError({ status: 504, code: 'timeout', message: 'The model did not answer in the time that the call had.' })
    : new AiError({ status: 499, code: 'cancelled', message: 'The caller gave up the request.' });
}

export function explain(error: unknown, target: Target, signal: AbortSignal): AiError {
  if (signal.aborted) return abandoned(signal);
  const unforeseen = { status: 502, code: 'upstream_error', remedy: 'fallback', said: String(error) } as const;
  const { message, fields } = error instanceof Failure ? error : new Failure('The call failed.', unforeseen);
  const said = fields.said ? ` ${redact(fields.said, target)}` : '';
  return new AiError({ ...fields, message: `${target.name}: ${message}${said}` });
}

const remedyOf = (error: unknown) => (error instanceof Failure ? error.fields.remedy : 'fallback');

async function withRetries<Value>(target: Target, options: CallOptions, attempt: () => Promise<Value>): Promise<Value> {
  const { signal, deadline = Infinity } = options;
  let patience = Math.min(target.timeoutMs, LONGEST_WAIT_MS);
  for (let retried = 0; ; retried++) {
    signal.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Failure) || error.fields.remedy !== 'retry' || retried >= target.retries) throw error;
      const wait = error.fields.retryAfterMs ?? Math.min(backoff(retried), patience);
      if (wait > patience || Date.now() + wait >= deadline) throw error;
      patience -= wait;
      await sleep(wait, undefined, { signal });
    }
  }
}

/**
 * Tries each target in turn. If all fail, the error is that of the first, which is the one that the caller named.
 * Only that one can blame the caller: a fallback may refuse a request that is fine for the others.
 */
export async function firstToAnswer<Value>(
  targets: Target[],
  options: CallOptions,
  attempt: (target: Target) => Promise<Value>,
): Promise<Value> {
  const errors: AiError[] = [];
  for (const target of targets) {
    try {
      return await withRetries(target, options, () => attempt(target));
    } catch (error) {
      const explained = explain(error, target, options.signal);
      if (options.signal.aborted || (errors.length === 0 && remedyOf(error) === 'none')) throw explained;
      errors.push(explained);
    }
  }
  const [first = new AiError({ status: 404, code: 'model_not_found', message: 'There is no model to call.' })] = errors;
  throw new AiError({
    ...first.toJSON(),
    message: errors.map(({ message }) => message).join(' Then ') || first.message,
  });
}
