import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { type Actor, authenticateSession, hashApiKey, SESSION_TOKEN_HEADER } from '@warren/contracts';
import { type Bus, BusError } from '@warren/messaging';
import { BUS, KeyCache, presentedKey } from '@warren/runtime';
import { LRUCache } from 'lru-cache';
import { AiError } from '../../upstream/index.ts';

const SCOPE = 'ai-gateway:inference';
/** How every key that Warren makes begins. Only the one that `WARREN_ADMIN_KEY` sets may look otherwise. */
const KEY_MARKER = 'wrn_';
/** No provider's key has these. They can hide one of Warren's, as in `Bearer Bearer KEY` or `Bearer "KEY"`. */
const WRAPPING = /[\s"',]/;

const unauthenticated = (message: string) => new AiError({ status: 401, code: 'invalid_api_key', message });

/** Reads the keys, or the session, that a request carries. */
@Injectable()
export class Callers {
  /** The hashes of tokens that config does not know, so that a passthrough call need not ask it every time. */
  private readonly foreign = new LRUCache<string, true>({ max: 10_000, ttl: 30_000 });

  constructor(
    private readonly keys: KeyCache,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  async authenticate({ headers }: IncomingMessage): Promise<Actor> {
    const [key, token] = [presentedKey(headers), headers[SESSION_TOKEN_HEADER]];
    const actor = key === undefined && typeof token === 'string' ? await this.ofSession(token) : await this.ofKey(key);
    if (actor.scopes.includes(SCOPE)) return actor;
    throw new AiError({ status: 403, code: 'insufficient_scope', message: `This key lacks the scope ${SCOPE}.` });
  }

  /** The bearer token, unless it is one of Warren's own keys: the caller's, or any other. */
  async providerKeyOf({ headers }: IncomingMessage): Promise<string | undefined> {
    const token = presentedKey({ authorization: headers.authorization });
    if (token === undefined || token.includes(KEY_MARKER) || WRAPPING.test(token)) return undefined;
    if (token === presentedKey(headers)) return undefined;
    const hash = hashApiKey(token);
    if (this.foreign.has(hash)) return token;
    if (await this.keys.actorOf(token)) return undefined;
    this.foreign.set(hash, true);
    return token;
  }

  private async ofKey(key: string | undefined): Promise<Actor> {
    if (key === undefined)
      throw unauthenticated('Send an API key, as `Authorization: Bearer KEY` or `X-API-Key: KEY`.');
    const actor = await this.keys.actorOf(key);
    if (!actor) throw unauthenticated('The API key is unknown, revoked or expired.');
    return actor;
  }

  private async ofSession(token: string): Promise<Actor> {
    try {
      return (await this.bus.call(authenticateSession, { tokenHash: hashApiKey(token) })).actor;
    } catch (error) {
      throw error instanceof BusError && error.code === 'Unauthenticated' ? unauthenticated(error.message) : error;
    }
  }
}
