import { fieldPath, type Json, parseUserJson } from '@warren/contracts';
import { jobReply } from '@warren/messaging';

const MOST_CODE_LENGTH = 100;

export type Reply = { ok: true; value: Json } | { ok: false; error: { code: string; message: string; details?: Json } };

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Throws an error that says what is wrong, and quotes nothing. */
export function readReply(body: Uint8Array): Reply {
  const { data: reply, error } = jobReply.safeParse(parseUserJson(utf8.decode(body)));
  if (!reply) {
    const fields = error.issues.map(({ path }) => fieldPath(path)).filter(Boolean);
    throw new TypeError(fields.length > 0 ? `It has no valid ${fields.join(' or ')}` : 'It is not an object');
  }
  if (reply.ok) return { ok: true, value: (reply.value ?? null) as Json };
  const { code, message, details } = reply.error;
  if (code === '' || code.length > MOST_CODE_LENGTH) {
    throw new TypeError(`Its error.code must be 1 to ${MOST_CODE_LENGTH} characters`);
  }
  return { ok: false, error: { code, message, details: details as Json | undefined } };
}
