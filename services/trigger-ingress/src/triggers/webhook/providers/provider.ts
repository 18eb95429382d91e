import { isJsonObject, type Json, type JsonObject, type WebhookConfig } from '@warren/contracts';

/** Gives a request's header by its lower-case name. */
export type HeaderReader = (name: string) => string | undefined;

/** What a sender claims to have signed: an HMAC of `prefix` and then the body. */
export interface Signature {
  /** In hex. Any one of them may be the right one. */
  digests: string[];
  prefix?: string;
  /** The signed time, in seconds. */
  timestamp?: string;
}

/** What a verified delivery says of itself. */
export interface WebhookEvent {
  type: string | null;
  /** A narrower name that `allowedEvents` may use too. */
  subtype?: string;
  /** The same for every redelivery. */
  deliveryId?: string;
  parsed: JsonObject;
  /** The answer to a handshake, which starts no run. */
  handshake?: JsonObject;
}

/** One sender's way to sign and to describe its events. */
export interface Provider {
  /** Spelt as its documentation does. */
  signatureHeader: string;
  /** Whether it may send its JSON as the form field `payload`. */
  wrapsPayload?: boolean;
  /** Gives nothing if the header is not of the provider's form. */
  readSignature(value: string, header: HeaderReader, config: WebhookConfig): Signature | undefined;
  describe(body: Json, header: HeaderReader): WebhookEvent;
  /** Whether an unsigned request only tests that the address answers. */
  isProbe?(bytes: Buffer): boolean;
}

/** The value at `path`, or `null`. A signature says who sent a body, not what shape it has. */
export const valueAt = (value: Json, ...path: string[]): Json =>
  path.reduce((at, key) => (isJsonObject(at) && Object.hasOwn(at, key) ? (at[key] ?? null) : null), value);

export function textAt(value: Json, ...path: string[]): string | undefined {
  const found = valueAt(value, ...path);
  return typeof found === 'string' && found !== '' ? found : undefined;
}
