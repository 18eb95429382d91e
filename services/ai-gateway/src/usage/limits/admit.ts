import type { AiLimits } from '@warren/contracts';
import { AiError } from '../../upstream/index.ts';
import { bringUpTo, hold, type Meter, readingOf } from './meter.ts';

/** The reply that a call without `max_tokens` may have. A model's own longest would let few calls run at once. */
const DEFAULT_MAX_TOKENS = 4096;
/** So many calls without `max_tokens` fit into one minute's tokens together. */
const DEFAULT_CALLS_AT_ONCE = 4;
/** Calls under way mostly give back much of what they reserved. */
const HELD_RETRY_MS = 1000;
/** For a refusal that only an admin can lift. */
const LASTING_RETRY_MS = 3_600_000;

/** The most that a call can use. */
export interface Demand {
  promptTokens: number;
  /** How many replies the model writes: none for embeddings. */
  replies: number;
  /** For each reply, if the request says. */
  maxTokens?: number;
  /** The longest reply that every model which may answer accepts as a limit. */
  modelMaxTokens: number;
}

export interface Admitted {
  /** The limit that the call must be sent with, because it had none of its own. */
  maxTokens?: number;
}

interface Budget {
  name: string;
  left: number;
  endsInMs: number;
}

const refuse = (code: string, message: string, retryAfterMs: number) =>
  new AiError({ status: 429, code, message, retryAfterMs, ...(code === 'insufficient_quota' && { type: code }) });

/** The longest first, as that is the one to wait for. */
function budgetsOf({ tokensTotal, tokensPerMonth, tokensPerDay }: AiLimits, meter: Meter, now: number): Budget[] {
  const budget = (limit: number | null, period: string, used: number, endsInMs: number) =>
    limit === null ? [] : [{ name: `budget of ${limit} tokens ${period}`, left: Math.max(0, limit - used), endsInMs }];
  return [
    ...budget(tokensTotal, 'in total', meter.total, LASTING_RETRY_MS),
    ...budget(tokensPerMonth, 'a month', meter.month.tokens, meter.month.endsAt - now),
    ...budget(tokensPerDay, 'a day', meter.day.tokens, meter.day.endsAt - now),
  ];
}

/** It does not depend on other calls under way, so a busy moment delays a reply but never shortens it. */
function imposedMaxTokens(demand: Demand, { tokensPerMinute }: AiLimits, budgets: Budget[]): number | undefined {
  const { promptTokens, replies, maxTokens, modelMaxTokens } = demand;
  const rooms = budgets.map(({ left }) => left - promptTokens);
  if (tokensPerMinute !== null) rooms.push((tokensPerMinute - promptTokens) / DEFAULT_CALLS_AT_ONCE);
  if (maxTokens !== undefined || replies === 0 || rooms.length === 0) return undefined;
  return Math.max(1, Math.min(DEFAULT_MAX_TOKENS, modelMaxTokens, Math.floor(Math.min(...rooms) / replies)));
}

function refusalOf(tokens: number, limits: AiLimits, budgets: Budget[], meter: Meter, now: number) {
  const [requestsPerMinute, tokensPerMinute] = [
    limits.requestsPerMinute ?? Infinity,
    limits.tokensPerMinute ?? Infinity,
  ];
  const need = `The call may use ${tokens} tokens, for its prompt and max_tokens`;
  const spent = budgets.find(({ left }) => tokens > left);
  if (spent)
    return refuse(
      'insufficient_quota',
      `${need}, and this key's ${spent.name} has ${spent.left} left.`,
      spent.endsInMs,
    );
  const tokenRate = `limit of ${tokensPerMinute} tokens a minute`;
  if (tokens > tokensPerMinute) {
    return refuse('request_too_large', `${need}, which is more than this key's ${tokenRate}.`, LASTING_RETRY_MS);
  }

  const minute = { name: tokenRate, left: tokensPerMinute - meter.minute.tokens, endsInMs: meter.minute.endsAt - now };
  const tooFast = (name: string) => refuse('rate_limit_exceeded', `This key's ${name} is reached.`, minute.endsInMs);
  if (meter.minute.requests >= requestsPerMinute) return tooFast(`limit of ${requestsPerMinute} requests a minute`);
  if (tokens > minute.left) return tooFast(tokenRate);

  const { reservedTokens } = readingOf(meter);
  const held = [...budgets, minute].find(({ left }) => reservedTokens + tokens > left);
  return (
    held &&
    refuse('rate_limit_exceeded', `Calls under way hold what is left of this key's ${held.name}.`, HELD_RETRY_MS)
  );
}

/** Reserves all that the call can use, or says why it does not fit. A refused call counts against nothing. */
export function admit(meter: Meter, limits: AiLimits, id: string, demand: Demand, now: number): Admitted | AiError {
  bringUpTo(meter, now);
  const budgets = budgetsOf(limits, meter, now);
  const maxTokens = imposedMaxTokens(demand, limits, budgets);
  const tokens = demand.promptTokens + demand.replies * (demand.maxTokens ?? maxTokens ?? 0);
  const refusal = refusalOf(tokens, limits, budgets, meter, now);
  if (refusal) return refusal;
  hold(meter, id, tokens, now);
  return { maxTokens };
}
