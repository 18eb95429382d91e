import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import { unescape } from 'node:querystring';
import type { Readable } from 'node:stream';
import { limits } from '@warren/contracts';
import { Agent, buildConnector, type Dispatcher } from 'undici';
import { EgressError } from './egress-error.ts';
import type { EgressPolicy } from './egress-policy.ts';
import { readBody } from './response-body.ts';

export type Resolver = (host: string) => Promise<LookupAddress[]>;

export interface EgressRequest {
  url: string | URL;
  method?: string;
  headers?: Record<string, string>;
  body?: string | Uint8Array | Readable;
  /** The only time limit, apart from the one on connecting. */
  signal: AbortSignal;
  followRedirects?: boolean;
  maxBytes?: number;
  /** Called once there is a connection, at the last moment at which aborting `signal` leaves the request unsent. */
  beforeSending?: () => void;
}

export interface EgressResponse {
  status: number;
  headers: Dispatcher.ResponseData['headers'];
  body: Buffer;
}

/** Its body is as the server sends it, and not decompressed. Read it to its end, or abort the request's signal. */
export interface EgressStream extends Omit<EgressResponse, 'body'> {
  body: Readable;
}

interface Hop {
  url: URL;
  method: string;
  headers: Record<string, string>;
  body?: string | Uint8Array | Readable;
}

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
/** Any other header may be a credential, so it stays with the origin that it was meant for. */
const SAFE_ACROSS_ORIGINS = /^(?:accept(?:-\w+)?|content-type|user-agent|idempotency-key)$/;

function httpUrl(text: string | URL, base?: URL): URL {
  const url = URL.parse(text.toString(), base?.href);
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new EgressError('InvalidUrl', `${base ? 'A redirect' : 'The URL'} is not an http or https address.`);
}

function firstHop({ url: given, method = 'GET', headers = {}, body }: EgressRequest): Hop {
  const url = httpUrl(given);
  const named = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
  if ((url.username || url.password) && !('authorization' in named)) {
    const credentials = `${unescape(url.username)}:${unescape(url.password)}`;
    named.authorization = `Basic ${Buffer.from(credentials).toString('base64')}`;
  }
  return { url, method, headers: named, body };
}

function nextHop(hop: Hop, status: number, location: string): Hop {
  const url = httpUrl(location, hop.url);
  const becomesGet = status === 303 ? hop.method !== 'HEAD' : status < 303 && hop.method === 'POST';
  const headers = Object.entries(hop.headers)
    .filter(([name]) => url.origin === hop.url.origin || SAFE_ACROSS_ORIGINS.test(name))
    .filter(([name]) => !(becomesGet && name.startsWith('content-')));
  return { ...hop, url, headers: Object.fromEntries(headers), ...(becomesGet && { method: 'GET', body: undefined }) };
}

/** Undici hands `opaque` through untouched, so that carries a request's `beforeSending`. */
const callBeforeSending: Dispatcher.DispatcherComposeInterceptor = (dispatch) => (options, handler) => {
  const { opaque: beforeSending } = options as { opaque?: () => void };
  if (beforeSending) {
    const start = handler.onRequestStart?.bind(handler);
    handler.onRequestStart = (controller, context) => {
      beforeSending();
      start?.(controller, context);
    };
  }
  return dispatch(options, handler);
};

/**
 * The only way out for an address that a user supplied. The check is made on the very addresses that the socket then
 * dials, so neither a redirect nor a name that changes its answer gets round it.
 */
export class Egress {
  private readonly agent: Dispatcher;

  constructor(
    private readonly policy: EgressPolicy,
    private readonly resolver: Resolver = (host) => lookup(host, { all: true }),
  ) {
    const connect = buildConnector({ lookup: this.lookup, timeout: 10_000 });
    this.agent = new Agent({
      headersTimeout: 0,
      bodyTimeout: 0,
      connect: (target, done) => {
        // A socket makes no lookup for a literal address.
        if (isIP(target.hostname) === 0 || policy.permits('', target.hostname)) connect(target, done);
        else done(refusalOf(target.hostname), null);
      },
    }).compose(callBeforeSending);
  }

  /** The addresses of `host` that may be dialled. There is at least one, or it throws. */
  async resolve(host: string): Promise<LookupAddress[]> {
    const found = isIP(host) === 0 ? await this.resolver(host) : [{ address: host, family: isIP(host) }];
    const permitted = found.filter(({ address }) => this.policy.permits(host, address));
    if (permitted.length === 0) throw refusalOf(host);
    return permitted;
  }

  async request(request: EgressRequest): Promise<EgressResponse> {
    const response = await this.send(request);
    const body = await readBody(response, request.maxBytes ?? limits.httpResponseBytes);
    return { status: response.statusCode, headers: response.headers, body };
  }

  /** For a response that need not end. */
  async stream(request: Omit<EgressRequest, 'maxBytes'>): Promise<EgressStream> {
    const { statusCode: status, headers, body } = await this.send(request);
    // An abort may come while nobody reads. A reader still gets the error.
    body.on('error', () => undefined);
    return { status, headers, body };
  }

  close(): Promise<void> {
    return this.agent.destroy();
  }

  private async send(request: EgressRequest): Promise<Dispatcher.ResponseData<unknown>> {
    const { signal, followRedirects = true } = request;
    let hop = firstHop(request);
    for (let redirects = 0; redirects <= limits.httpRedirects; redirects++) {
      const { url, ...message } = hop;
      const path = url.pathname + url.search;
      const opaque = redirects === 0 ? request.beforeSending : undefined;
      const response = await this.agent.request<unknown>({ ...message, origin: url.origin, path, signal, opaque });
      const { statusCode: status, headers } = response;
      if (!followRedirects || !REDIRECTS.has(status) || typeof headers.location !== 'string') return response;
      await response.body.dump();
      hop = nextHop(hop, status, headers.location);
    }
    throw new EgressError('TooManyRedirects', `There were more redirects than the limit of ${limits.httpRedirects}.`);
  }

  private readonly lookup: LookupFunction = (host, { all }, done) => {
    this.resolve(host).then(
      (addresses) => done(null, all ? addresses : (addresses[0]?.address ?? ''), addresses[0]?.family),
      (error: unknown) => done(error as Error, []),
    );
  };
}

function refusalOf(host: string): EgressError {
  const fix = 'An operator can allow it in WARREN_EGRESS_ALLOW.';
  return new EgressError('EgressRefused', `${host} is a private or reserved address. ${fix}`);
}
