import type { IncomingHttpHeaders } from 'node:http';
import type { JsonObject } from '@warren/contracts';

/** These describe one connection, so they mean nothing beyond it. */
export const HOP_BY_HOP = /^(?:connection|keep-alive|proxy-.*|te|trailer|transfer-encoding|upgrade)$/;
const CREDENTIAL = /^(?:authorization|x-api-key|cookie|set-cookie)$/;
const FORWARDING = /^(?:forwarded|x-forwarded-.*|x-real-ip|x-warren-.*)$/;

/** The headers that a run may see, and that are stored with it. `withheld` names the trigger's own credentials. */
export function storableHeaders(headers: IncomingHttpHeaders, withheld?: ReadonlySet<string>): JsonObject {
  const kept: JsonObject = {};
  for (const [name, value] of Object.entries(headers)) {
    const isLeftOut = CREDENTIAL.test(name) || FORWARDING.test(name) || HOP_BY_HOP.test(name) || withheld?.has(name);
    if (!isLeftOut && value !== undefined) kept[name] = value;
  }
  return kept;
}
