import { createHmac } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import {
  type AppLocation,
  hashApiKey,
  recordAppGrant,
  Refusal,
  requireScope,
  type Viewer,
  type ViewerProof,
} from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { BUS, presentedKey } from '@warren/runtime';
import { isFromElsewhere } from '../sessions/csrf.ts';
import { sessionTokenOf } from '../sessions/session-cookie.ts';
import { Directory } from './directory.ts';
import type { Visit } from './visit.ts';

const HOUR_MS = 3_600_000;
const GRANT_HOURS = 8;
const KEY_HEADERS = ['x-api-key', 'authorization'] as const;

export interface Admitted {
  app: AppLocation;
  /** Absent for a stranger to a public app. */
  viewer?: Viewer;
  /** The headers that hold one of Warren's keys. Any other credential is the app's own. */
  keyHeaders: string[];
}

export const noSuchApp = () => new Refusal('NotFound', 'There is no such app.');

/** Decides who is asking, and whether they may see the app. */
@Injectable()
export class Admission {
  constructor(
    private readonly directory: Directory,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  async admit(visit: Visit): Promise<Admitted> {
    const [app, { holder, keyHeaders }] = await Promise.all([this.directory.app(visit.appId), this.keysOf(visit)]);
    if (!app) throw noSuchApp();
    const proof = browsersProof(visit);
    const caller = holder ?? (proof && (await this.directory.viewer(proof)));
    const isMember = caller?.actor.organisationId === app.organisationId;
    if (isMember && caller.actor.scopes.includes('apps:read')) return { app, viewer: caller, keyHeaders };
    if (app.access === 'public') return { app, keyHeaders };
    if (!caller) {
      const advice = visit.grant
        ? 'This page has been open too long, or you have signed out. Reload it.'
        : 'Sign in, or send an API key.';
      throw new Refusal('Unauthenticated', `This app is for members. ${advice}`);
    }
    if (isMember) requireScope(caller.actor, 'apps:read');
    throw noSuchApp();
  }

  /** The signed-in user, of whichever organisation. */
  async sessionOf({ request, origin }: Pick<Visit, 'request' | 'origin'>) {
    const token = sessionTokenOf(request, origin);
    const viewer = token && (await this.directory.viewer({ kind: 'session', hash: hashApiKey(token) }));
    return token && viewer ? { token, viewer } : undefined;
  }

  /** A session's grant for an app stays the same for an hour, so that addresses do too, and browsers can cache. */
  async grantFor(sessionToken: string, appId: string, present: string | undefined): Promise<string> {
    const hour = Math.floor(Date.now() / HOUR_MS);
    const grantOf = (at: number) =>
      createHmac('sha256', sessionToken).update(`grant ${appId} ${at}`).digest('base64url');
    // Replicas' clocks differ, and two that each insisted on their own hour would redirect to each other.
    if (present === grantOf(hour + 1)) return present;
    const grant = grantOf(hour);
    const hashes = { sessionHash: hashApiKey(sessionToken), grantHash: hashApiKey(grant) };
    const expiresAt = new Date((hour + GRANT_HOURS) * HOUR_MS).toISOString();
    await this.bus.call(recordAppGrant, { ...hashes, appId, expiresAt });
    return grant;
  }

  /** The admin key may be any text, so only config can tell a key from a token of the app's. */
  private async keysOf({ request }: Visit): Promise<{ holder?: Viewer; keyHeaders: string[] }> {
    const keyHeaders: string[] = [];
    let holder: Viewer | undefined;
    for (const name of KEY_HEADERS) {
      const [value, ...more] = request.headersDistinct[name] ?? [];
      if (value === undefined) continue;
      if (more.length > 0) throw new Refusal('InvalidInput', `Send the header ${name} only once.`);
      const key = presentedKey({ [name]: value }) ?? value;
      const viewer = await this.directory.viewer({ kind: 'key', hash: hashApiKey(key) });
      if (viewer || /\bwrn_[\da-f]{64}/.test(key)) keyHeaders.push(name);
      holder ??= viewer;
    }
    return { holder, keyHeaders };
  }
}

/** The cookie does not count for what another page asks for, be that another site's or another app's. */
function browsersProof({ request, origin, appId, grant }: Visit): ViewerProof | undefined {
  if (grant) return { kind: 'grant', hash: hashApiKey(grant), appId };
  const token = sessionTokenOf(request, origin);
  return token && !isFromElsewhere(request, origin) ? { kind: 'session', hash: hashApiKey(token) } : undefined;
}
