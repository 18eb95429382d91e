import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { forwardingHeaders } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { clientAddress, publicOrigin, readSettings, ServiceContext } from '@warren/runtime';
import { z } from 'zod';
import { headerOf } from './call.ts';
import { isSameSecret } from './same-secret.ts';

const settingsSchema = z.object({
  WARREN_INGRESS_URL: z
    .url({ protocol: /^http$/, error: 'Must be a URL like http://ingress.internal:3000' })
    .transform((url) => url.replace(/\/+$/, ''))
    .optional(),
});

/** A process that listens on every interface is reached by other machines at its first outside address. */
function reachableUrl({ url, settings }: ServiceContext): string {
  if (settings.HOST !== '0.0.0.0' && settings.HOST !== '::') return url;
  const outside = Object.values(networkInterfaces())
    .flat()
    .find((entry) => entry?.family === 'IPv4' && !entry.internal);
  return outside ? url.replace(new URL(url).hostname, outside.address) : url;
}

/** How the api, in another process, hands requests to ingress and says whom they came from. */
@Injectable()
export class Forwarding implements OnModuleInit {
  readonly url: string;
  token = '';

  constructor(
    private readonly store: EventStore,
    private readonly context: ServiceContext,
  ) {
    this.url = readSettings(settingsSchema, context.env).WARREN_INGRESS_URL ?? reachableUrl(context);
  }

  /** The first replica ever to start chooses the token for all. */
  async onModuleInit(): Promise<void> {
    const [row] = await this.store.manager.query<[{ token: string }]>(
      `INSERT INTO ingress.forwarding_token AS stored (token) VALUES ($1)
       ON CONFLICT (is_only_row) DO UPDATE SET token = stored.token RETURNING token`,
      [randomBytes(32).toString('base64url')],
    );
    this.token = row.token;
  }

  clientAddressOf(request: IncomingMessage): string {
    if (!this.isFromApi(request)) return clientAddress(request, this.context.settings.WARREN_TRUSTED_PROXIES);
    // Never the api's own address, which an allow list of a private range would let in.
    const reported = headerOf({ request }, forwardingHeaders.clientAddress) ?? '';
    return isIP(reported) === 0 ? 'unknown' : reported;
  }

  originOf(request: IncomingMessage): string {
    const reported = this.isFromApi(request) ? headerOf({ request }, forwardingHeaders.origin) : undefined;
    return this.context.settings.WARREN_PUBLIC_URL ?? reported ?? publicOrigin(request, this.context);
  }

  private isFromApi(request: IncomingMessage): boolean {
    const token = headerOf({ request }, forwardingHeaders.token);
    return token !== undefined && isSameSecret(token, this.token);
  }
}
