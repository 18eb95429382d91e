import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { forwardingHeaders } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { clientAddress, publicOrigin, reachableUrl, ServiceContext } from '@warren/runtime';
import { headerOf } from './call.ts';
import { isSameSecret } from './same-secret.ts';

/** How the api, in another process, hands requests to ingress and says whom they came from. */
@Injectable()
export class Forwarding implements OnModuleInit {
  readonly url: string;
  token = '';

  constructor(
    private readonly store: EventStore,
    private readonly context: ServiceContext,
  ) {
    this.url = reachableUrl(context, 'WARREN_INGRESS_URL');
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
