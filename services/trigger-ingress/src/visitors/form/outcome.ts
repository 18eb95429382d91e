import {
  faultSchema,
  type FormConfig,
  isJsonObject,
  type JsonObject,
  type Problem,
  type RunReply,
} from '@warren/contracts';
import { problem } from '@warren/runtime';

export interface Success {
  runId: string;
  status: number;
  message: string;
  redirectUrl?: string;
  /** The other fields of the workflow's reply. */
  extras: JsonObject;
}

const WITHOUT_BODY = new Set([204, 205]);

/** Only http and https, and in the encoded form that a header can hold. */
function webAddress(text: string | undefined): string | undefined {
  const url = URL.parse(text ?? '');
  return url && /^https?:$/.test(url.protocol) ? url.href : undefined;
}

/** What the visitor of a stored submission is told: the form's settings, unless `webhook-response` said otherwise. */
export function outcomeOf(config: FormConfig, runId: string, reply?: RunReply): Success | { declined: Problem } {
  const { status, headers, body } = reply?.kind === 'response' ? reply : { status: 200, headers: {}, body: null };
  const extras = isJsonObject(body) ? body : {};
  const [said] = [body, extras.message, status >= 400 && extras.error].filter((text) => typeof text === 'string');
  if (status >= 400) {
    const errors = faultSchema.array().safeParse(extras.errors).data;
    const detail = said ?? 'The submission was declined.';
    return { declined: problem(status, { code: 'Declined', detail, errors, runId }) };
  }
  const location = Object.entries<string>(headers).find(([name]) => name.toLowerCase() === 'location')?.[1];
  const isRedirect = status >= 300;
  return {
    runId,
    status: isRedirect || WITHOUT_BODY.has(status) ? 200 : status,
    message: said ?? config.successMessage,
    redirectUrl: webAddress(isRedirect ? location : undefined) ?? webAddress(config.redirectUrl),
    extras,
  };
}
