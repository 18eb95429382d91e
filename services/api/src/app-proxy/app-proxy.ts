import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { Refusal } from '@warren/contracts';
import {
  clientAddress,
  EgressError,
  HttpHost,
  LOGGER,
  type Logger,
  markup,
  problem,
  publicOrigin,
  requestIdOf,
  sendError,
  sendProblem,
  ServiceContext,
} from '@warren/runtime';
import { signInPath } from '../sessions/addresses.ts';
import { problemPage, sendErrorPage } from '../sessions/error-page.ts';
import { redirect, sendPage } from '../sessions/send-page.ts';
import { Admission, type Admitted } from './admission.ts';
import { Connections } from './connections.ts';
import { Directory } from './directory.ts';
import { OpenVisits } from './open-visits.ts';
import { relay } from './relay.ts';
import { headersForApp } from './request-headers.ts';
import { corsHeaders } from './response-headers.ts';
import { isUnder, PROXY_ROOT, readVisit, rootOf, type Visit, withSlash } from './visit.ts';

/** Serves apps under Warren's own address. docs/apps.md says how it keeps them apart from Warren and each other. */
@Injectable()
export class AppProxy implements OnModuleInit {
  constructor(
    private readonly http: HttpHost,
    private readonly context: ServiceContext,
    private readonly directory: Directory,
    private readonly admission: Admission,
    private readonly connections: Connections,
    private readonly openVisits: OpenVisits,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.http.divert((request, response) => {
      if (!isUnder(request.url ?? '', PROXY_ROOT)) return false;
      const visit = readVisit(request, response, publicOrigin(request, this.context));
      this.serve(visit).catch((error: unknown) => this.refuse(visit, error));
      return true;
    });
  }

  private async serve(visit: Visit): Promise<void> {
    const { request } = visit;
    if (request.headers['service-worker']) throw new Refusal('Forbidden', 'An app cannot have a service worker.');
    if (isOwnPreflight(visit)) {
      answerPreflight(visit);
      return;
    }
    const isSentOn = visit.isNavigation && request.method === 'GET' && (await this.sendToProperAddress(visit));
    if (!isSentOn) await this.forward(visit, await this.admission.admit(visit));
  }

  /** A page belongs under its viewer's own grant, and under nobody else's. Returns whether it has answered. */
  private async sendToProperAddress(visit: Visit): Promise<boolean> {
    const { request, response, appId, prefix, rest } = visit;
    const [app, session] = await Promise.all([this.directory.app(appId), this.admission.sessionOf(visit)]);
    if (!app) return false;
    const destination = request.headers['sec-fetch-dest'];
    let { grant } = visit;
    if (session?.viewer.actor.organisationId === app.organisationId) {
      grant = await this.admission.grantFor(session.token, appId, grant);
    } else if (session || destination === 'document') {
      // The browser would have sent its cookie, so this is a link that somebody copied.
      grant = undefined;
    } else if (grant && !destination) {
      // Over plain HTTP, that looks like a frame that its page has moved. Only the frame has a cookie to show.
      sendPage(response, { place: 'framed', title: 'One moment', content: markup``, headers: askAgain(visit) });
      return true;
    }
    if (grant === visit.grant && rest.startsWith('/')) return false;
    redirect(response, rootOf(prefix, grant) + withSlash(rest));
    return true;
  }

  private async forward(visit: Visit, admitted: Admitted): Promise<void> {
    const { request, response, rest, appId } = visit;
    const { target, state } = admitted.app;
    if (!target) throw new Refusal('Unavailable', `The app is not running. Its state is ${state}.`);
    const address = clientAddress(request, this.context.settings.WARREN_TRUSTED_PROXIES);
    const message = { method: request.method, path: withSlash(rest), headers: headersForApp(visit, admitted, address) };
    this.openVisits.add(visit, admitted);
    try {
      await relay(await this.connections.open(target, message), visit, admitted);
    } catch (err) {
      if (request.socket.destroyed) return;
      // A parser's error holds the bytes that the app sent.
      const reason = (err as Error).message;
      this.logger.warn({ appId, reason, requestId: requestIdOf(request) }, 'An app did not answer');
      const failure = problem(502, { detail: err instanceof EgressError ? reason : 'The app did not answer.' });
      if (visit.isNavigation && !response.headersSent) sendPage(response, { ...problemPage(failure), place: 'framed' });
      else sendProblem(response, failure, corsHeaders(visit));
    }
  }

  private refuse(visit: Visit, error: unknown): void {
    const { response } = visit;
    const isStranger = error instanceof Refusal && error.code === 'Unauthenticated';
    if (!visit.isNavigation) {
      const challenge = isStranger && { 'www-authenticate': 'Bearer' };
      sendError(response, error, this.logger, { ...corsHeaders(visit), ...challenge, 'cache-control': 'no-store' });
    } else if (isStranger) askToSignIn(visit);
    else sendErrorPage(response, error, this.logger, 'framed');
  }
}

/** The app never agreed to CORS with its own pages, and should not have to. */
const isOwnPreflight = ({ request: { method, headers } }: Visit) =>
  method === 'OPTIONS' && headers.origin === 'null' && 'access-control-request-method' in headers;

function answerPreflight(visit: Visit): void {
  const { headers } = visit.request;
  visit.response.writeHead(204, {
    ...corsHeaders(visit),
    'access-control-allow-methods': headers['access-control-request-method'],
    'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
    'access-control-max-age': '3600',
  });
  visit.response.end();
}

/** The cookie stays behind when a sandboxed page moves its own frame. It comes along when a page of Warren's does. */
const askAgain = ({ prefix, rest }: Visit) => ({ refresh: `0; url=${prefix}${withSlash(rest)}` });

function askToSignIn(visit: Visit): void {
  const { request, response, origin, prefix, rest } = visit;
  const signIn = signInPath(origin, prefix + withSlash(rest));
  if (request.headers['sec-fetch-dest'] === 'document') {
    redirect(response, signIn);
    return;
  }
  sendPage(response, {
    status: 401,
    place: 'framed',
    title: 'This app is for members',
    content: markup`<p class="lead"><a href="${signIn}" target="_top">Sign in</a> to see it.</p>`,
    headers: request.method === 'GET' && request.headers['sec-fetch-site'] === 'cross-site' ? askAgain(visit) : {},
  });
}
