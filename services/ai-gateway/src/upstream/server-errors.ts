import { isJsonObject } from '@warren/contracts';
import type { EgressResponse } from '@warren/runtime';
import { z } from 'zod';
import { Failure, type FailureFields } from '../providers/failure.ts';
import { ifValid } from '../providers/replies/draft.ts';
import { redact } from './redact.ts';
import type { Target } from './target.ts';

type Headers = EgressResponse['headers'];

const text = ifValid(z.string());
const detailSchema = z.object({
  message: text,
  type: text,
  param: text,
  code: ifValid(z.union([z.string(), z.int()])),
  details: ifValid(z.array(z.object({ retryDelay: text }))),
});
type Detail = z.infer<typeof detailSchema>;

const STATUS_OF_TYPE = new Map([
  ['invalid_request_error', 400],
  ['rate_limit_error', 429],
  ['overloaded_error', 529],
]);
/** A day. An absurd wait would not be a valid `Retry-After`, nor a safe integer. */
const LONGEST_RETRY_AFTER_MS = 86_400_000;
/** Gemini answers 400 to a bad key, and Anthropic to an empty account. Neither is the caller's fault. */
const BAD_KEY = /API key (?:not valid|expired)/i;
const NO_CREDIT = /credit balance is too low/i;

/** All three providers put it under `error`. Other servers give a string there, or the fields at the top. */
function detailOf(body: string): Detail {
  let parsed: unknown;
  try {
    parsed = [JSON.parse(body)].flat()[0];
  } catch {
    // A proxy's page of HTML says no more than its status.
    return { message: body.trimStart().startsWith('<') ? undefined : body };
  }
  const error = isJsonObject(parsed) ? (parsed.error ?? parsed) : parsed;
  if (typeof error === 'string') return { message: error };
  const detail = detailSchema.safeParse(error).data;
  return { ...detail, message: detail?.message ?? body };
}

function retryAfterOf(headers: Headers, { details }: Detail): number | undefined {
  const after = String(headers['retry-after']);
  const waits = [
    Number.parseFloat(String(headers['retry-after-ms'])),
    /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now(),
    Number.parseFloat(details?.find(({ retryDelay }) => retryDelay)?.retryDelay ?? '') * 1000,
  ];
  const wait = waits.find(Number.isFinite);
  return wait === undefined ? undefined : Math.min(Math.max(0, Math.ceil(wait)), LONGEST_RETRY_AFTER_MS);
}

function verdictOn(status: number, detail: Detail, target: Target, hasWait: boolean): FailureFields {
  const { message = '' } = detail;
  const param = detail.param && redact(detail.param, target);
  const code = typeof detail.code === 'string' ? redact(detail.code, target) : null;
  if (status === 401 || status === 403 || (status === 400 && BAD_KEY.test(message))) {
    if (!target.passthrough) return { status: 502, code: 'upstream_credential_refused', remedy: 'fallback' };
    return { status: status === 403 ? 403 : 401, code: code ?? 'invalid_api_key', remedy: 'none' };
  }
  if (status === 429) {
    // A spent quota does not come back by waiting. Anthropic marks it by giving no Retry-After.
    const isSpent = code === 'insufficient_quota' || (target.provider === 'anthropic' && !hasWait);
    return { status, code: code ?? 'rate_limit_exceeded', remedy: isSpent ? 'fallback' : 'retry' };
  }
  if ([400, 413, 422].includes(status) && !NO_CREDIT.test(message)) {
    return { status: status === 413 ? 413 : 400, code, param, remedy: 'none' };
  }
  if (status === 503 || status === 529) return { status: 503, code: 'upstream_overloaded', remedy: 'retry' };
  if (status === 408 || status === 504) return { status: 504, code: 'upstream_timeout', remedy: 'retry' };
  const mayPass = status === 409 || (status >= 500 && status !== 501);
  return { status: 502, code: 'upstream_error', remedy: mayPass ? 'retry' : 'fallback' };
}

/** A reply whose status is not a success. */
export function refusedWith(status: number, headers: Headers, body: string, target: Target): Failure {
  const detail = detailOf(body);
  const retryAfterMs = retryAfterOf(headers, detail);
  const verdict = verdictOn(status, detail, target, retryAfterMs !== undefined);
  if (verdict.remedy === 'retry' && headers['x-should-retry'] === 'false') verdict.remedy = 'fallback';
  const hint = status >= 300 && status < 400 ? ' Redirects are not followed, so check the baseUrl.' : '';
  // The words of a 401 are about the key, and add nothing that is safe to repeat.
  const said = status === 401 ? undefined : detail.message;
  const what = status === 401 ? 'refused the credential with' : 'answered';
  return new Failure(`The provider ${what} ${status}.${hint}`, {
    ...verdict,
    serverStatus: status,
    said,
    retryAfterMs,
  });
}

/** An error in the body of a success, or in an event of a stream. */
export function reportedIn(body: string, target: Target): Failure {
  const detail = detailOf(body);
  const status = typeof detail.code === 'number' ? detail.code : (STATUS_OF_TYPE.get(detail.type ?? '') ?? 500);
  const verdict = verdictOn(status, detail, target, true);
  return new Failure('The provider reported an error.', { ...verdict, said: detail.message });
}
