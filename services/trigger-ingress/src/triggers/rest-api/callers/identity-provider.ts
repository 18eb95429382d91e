import { isJsonObject, type JsonObject, parseUserJson } from '@warren/contracts';
import { type Egress, EgressError, type EgressRequest } from '@warren/runtime';
import { rejectForNow } from '../../../deliveries/rejection.ts';

const TIMEOUT_MS = 5000;
const MAX_BYTES = 1024 * 1024;

// No error's own message is used: it may quote the URL, which may be a secret.
function describeFailure(error: unknown): string {
  if (error instanceof SyntaxError) return 'did not answer with a JSON object';
  if (error instanceof EgressError && error.code === 'EgressRefused') {
    return 'is a private or reserved address. An operator can allow it in WARREN_EGRESS_ALLOW';
  }
  const { code, name } = error as NodeJS.ErrnoException;
  return `could not be reached (${typeof code === 'string' ? code : name})`;
}

/** Asks the URL that `setting` names. Its failure is not the caller's fault, and so is a 503 and never a 401. */
export async function askIdentityProvider(
  egress: Egress,
  setting: string,
  request: Omit<EgressRequest, 'signal'>,
): Promise<JsonObject> {
  let failure: string;
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const { status, body } = await egress.request({ ...request, signal, maxBytes: MAX_BYTES });
    const answer = status === 200 ? parseUserJson(new TextDecoder().decode(body)) : undefined;
    if (isJsonObject(answer)) return answer;
    failure = status === 200 ? 'did not answer with a JSON object' : `answered with status ${status}`;
  } catch (error) {
    failure = describeFailure(error);
  }
  throw rejectForNow(`The ${setting} ${failure}.`);
}
