import { type ClientRequest, request as sendRequest } from 'node:http';
import { isIP, type LookupFunction } from 'node:net';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { AppLocation } from '@warren/contracts';
import { Egress } from '@warren/runtime';
import { BriefAgent } from './brief-agent.ts';
import type { Headers } from './request-headers.ts';

const CONNECT_TIMEOUT_MS = 5000;

/** Opens requests to apps. An address that a user supplied goes through the egress guard, on connections of its own. */
@Injectable()
export class Connections implements OnApplicationShutdown {
  private readonly lookup: LookupFunction = (host, _options, done) => {
    this.egress.resolve(host).then(
      (addresses) => done(null, addresses),
      (error: unknown) => done(error as Error, []),
    );
  };

  private readonly trusted = new BriefAgent();
  private readonly guarded = new BriefAgent({ lookup: this.lookup, autoSelectFamily: true });

  constructor(private readonly egress: Egress) {}

  async open(
    { url, isGuarded }: NonNullable<AppLocation['target']>,
    message: { method?: string; path: string; headers: Headers },
  ): Promise<ClientRequest> {
    const host = new URL(url).hostname.replace(/^\[|\]$/g, '');
    // A socket makes no lookup for a literal address.
    if (isGuarded && isIP(host)) await this.egress.resolve(host);
    const upstream = sendRequest(url, { ...message, agent: isGuarded ? this.guarded : this.trusted });
    upstream.once('socket', (socket) => {
      if (!socket.connecting) return;
      const giveUp = setTimeout(() => upstream.destroy(new Error('Connecting timed out')), CONNECT_TIMEOUT_MS).unref();
      socket.once('connect', () => clearTimeout(giveUp));
    });
    return upstream;
  }

  onApplicationShutdown(): void {
    this.trusted.destroy();
    this.guarded.destroy();
  }
}
