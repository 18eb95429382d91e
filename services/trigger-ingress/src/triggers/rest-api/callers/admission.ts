import { hash } from 'node:crypto';
import type { CallerSettings, JsonObject, RestAuthentication } from '@warren/contracts';
import { AddressRanges, type Egress } from '@warren/runtime';
import { type Quota, quotasOf } from '../../../deliveries/rate-limits.ts';
import { rejectQuietly } from '../../../deliveries/rejection.ts';
import { type Call, headerOf } from '../../../http/call.ts';
import { storableHeaders } from '../../../http/headers.ts';
import type { ApiKeys } from './api-keys.ts';
import { type Authenticator, authorise, type Caller } from './caller.ts';
import { introspectionAuthenticator } from './introspection.ts';
import { jwtAuthenticator } from './jwt.ts';

function authenticatorFor(settings: RestAuthentication, apiKeys: ApiKeys, egress: Egress): Authenticator {
  switch (settings.type) {
    case 'api-key':
      return apiKeys;
    case 'jwt':
      return jwtAuthenticator(settings, egress);
    case 'oauth2':
      return introspectionAuthenticator(settings, egress);
  }
}

/** Who may call one trigger, and how often. */
export class Admission {
  private readonly addresses: AddressRanges;
  private readonly authenticator?: Authenticator;

  constructor(
    private readonly settings: CallerSettings,
    apiKeys: ApiKeys,
    egress: Egress,
  ) {
    this.addresses = new AddressRanges(settings.ipWhitelist);
    if (settings.requireAuthentication) this.authenticator = authenticatorFor(settings.authentication, apiKeys, egress);
  }

  /** Gives no caller if the trigger is open to all. Throws a `Rejection` for one who may not call. */
  async admit(call: Call): Promise<Caller | undefined> {
    if (!this.addresses.isEmpty && !this.addresses.includes(call.clientAddress)) {
      throw rejectQuietly(403, `The address ${call.clientAddress} is not in ipWhitelist.`);
    }
    if (!this.authenticator) return undefined;
    const caller = await this.authenticator.identify(call);
    call.isVerified = true;
    authorise(caller, this.authenticator.requiredScopes, this.settings.allowedRoles);
    return caller;
  }

  quotasFor({ clientAddress }: Call, caller: Caller | undefined): Quota[] {
    const { rateLimit } = this.settings;
    if (!rateLimit) return [];
    return [...quotasOf(rateLimit), ...quotasOf(rateLimit.perKey, caller?.id ?? `address:${clientAddress}`)];
  }
}

export function deliveryKeyOf(call: Call, caller: Caller | undefined, content: Buffer | string): string | undefined {
  const key = headerOf(call, 'idempotency-key');
  if (key === undefined) return undefined;
  // A stranger's address may change between tries. The request itself names it, so a guessed key fetches no reply.
  const owner = caller?.id ?? [call.method, call.request.url, hash('sha256', content)];
  return JSON.stringify([owner, key]);
}

/** What a run sees as `_request`. */
export const describeRequest = (call: Call, caller: Caller | undefined): JsonObject => ({
  method: call.method,
  headers: storableHeaders(call.request.headers),
  query: call.query,
  user: caller?.user ?? null,
  client_ip: call.clientAddress,
  userAgent: headerOf(call, 'user-agent') ?? null,
});
