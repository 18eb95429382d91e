import type { IncomingMessage, ServerResponse } from 'node:http';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import {
  authenticateSession,
  beginOidcSignIn,
  type Browser,
  describeOidc,
  describePasswordLink,
  finishOidcSignIn,
  hashApiKey,
  idSchema,
  newPasswordSchema,
  Refusal,
  revokeSession,
  signIn,
  type StartedSession,
  usePasswordLink,
} from '@warren/contracts';
import { type Bus, BusError, type CallOptions } from '@warren/messaging';
import {
  BUS,
  clientAddress,
  HttpHost,
  LOGGER,
  type Logger,
  publicOrigin,
  sendError,
  ServiceContext,
  toProblem,
} from '@warren/runtime';
import { z } from 'zod';
import { basePathOf, oidcPath, safeReturn, signInPath } from './addresses.ts';
import { CSRF_HEADER, csrfTokenOf, requireCsrfToken, requireOwnPage } from './csrf.ts';
import { sendErrorPage } from './error-page.ts';
import { flowCookie, flowOf, newFlow, noFlow, redirectUriAt } from './oidc-flow.ts';
import { accountPage, chooseOrganisationPage, choosePasswordPage, notSignedInPage, signInPage } from './pages.ts';
import { readForm } from './read-form.ts';
import { redirect, sendPage } from './send-page.ts';
import { endedSessionCookie, sessionCookie, sessionTokenOf } from './session-cookie.ts';

export const AUTH_ROOT = '/auth';

/** Config may have to make four requests of the provider. */
const PROVIDER_TIMEOUT_MS = 25_000;

const signInSchema = z.object({ email: z.string(), password: z.string(), organisationId: idSchema.optional() });
const passwordSchema = z.object({ password: z.string(), again: z.string() });
const signOutSchema = z.object({ csrfToken: z.string().optional() });

interface Visit {
  request: IncomingMessage;
  response: ServerResponse;
  origin: string;
  query: URLSearchParams;
  call: CallOptions;
}

/** The pages on which people sign in and out and choose a password. They work without scripts. */
@Injectable()
export class AuthRoutes implements OnModuleInit {
  constructor(
    private readonly http: HttpHost,
    private readonly context: ServiceContext,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    void this.http.fastify.register((scope, _options, registered) => {
      scope.addContentTypeParser('*', (_request, _body, done) => done(null));
      const add = (
        method: 'GET' | 'POST',
        path: string,
        serve: (visit: Visit) => Promise<void>,
        fail = sendErrorPage,
      ) =>
        scope.route({
          method,
          url: AUTH_ROOT + path,
          handler: async ({ raw: request, id: requestId }, reply) => {
            const response = reply.hijack().raw;
            const origin = publicOrigin(request, this.context);
            const query = new URL(request.url ?? '', origin).searchParams;
            try {
              if (method === 'POST') requireOwnPage(request, origin);
              await serve({ request, response, origin, query, call: { requestId } });
            } catch (error) {
              fail(response, error, this.logger);
            }
          },
        });
      add('GET', '', (visit) => this.showAccount(visit));
      add('GET', '/sign-in', (visit) => this.showSignIn(visit));
      add('POST', '/sign-in', (visit) => this.signIn(visit));
      add('GET', '/oidc', (visit) => this.leaveForProvider(visit));
      add('GET', '/oidc/callback', (visit) => this.returnFromProvider(visit));
      add('POST', '/sign-out', (visit) => this.signOut(visit));
      add('GET', '/password', (visit) => this.showPassword(visit));
      add('POST', '/password', (visit) => this.choosePassword(visit));
      add(
        'GET',
        '/session',
        (visit) => this.describeSession(visit),
        (response, error, logger) => sendError(response, error, logger),
      );
      registered();
    });
  }

  private async showAccount(visit: Visit): Promise<void> {
    const { response, origin } = visit;
    const session = await this.sessionOf(visit);
    if (session) sendPage(response, accountPage(session, basePathOf(origin), csrfTokenOf(session.token)));
    else redirect(response, signInPath(origin));
  }

  private async showSignIn(visit: Visit): Promise<void> {
    const [session, provider] = await Promise.all([this.sessionOf(visit), this.providerOf(visit)]);
    sendPage(visit.response, signInPage({ email: session?.actor.email, provider }));
  }

  private async signIn(visit: Visit): Promise<void> {
    const { request, response, call } = visit;
    const form = await readForm(request, signInSchema);
    const { email } = form;
    const result = await this.bus.call(signIn, { ...form, browser: this.browserOf(request) }, call);
    if (result.outcome === 'started') await this.enter(visit, result);
    else if (result.outcome === 'ambiguous') sendPage(response, signInPage({ email, ...result }));
    else if (result.outcome === 'refused') {
      const problem = 'The address or the password is wrong.';
      sendPage(response, { ...signInPage({ email, problem, provider: await this.providerOf(visit) }), status: 401 });
    } else {
      const minutes = Math.ceil(result.retryAfterSeconds / 60);
      const problem = `There have been too many attempts. Try again in ${minutes} minute${minutes === 1 ? '' : 's'}.`;
      const provider = await this.providerOf(visit);
      const headers = { 'retry-after': String(result.retryAfterSeconds) };
      sendPage(response, { ...signInPage({ email, problem, provider }), status: 429, headers });
    }
  }

  private async providerOf({ origin, query, call }: Visit) {
    const { label } = await this.bus.call(describeOidc, {}, call);
    return label === null ? undefined : { name: label, href: oidcPath(origin, query.get('return') ?? undefined) };
  }

  private async leaveForProvider(visit: Visit): Promise<void> {
    const { response, origin, query, call } = visit;
    const flow = newFlow(query);
    try {
      const request = { flowSecret: flow.flowSecret, redirectUri: redirectUriAt(origin) };
      const { url } = await this.bus.call(beginOidcSignIn, request, { ...call, timeoutMs: PROVIDER_TIMEOUT_MS });
      redirect(response, url, { 'set-cookie': flowCookie(origin, flow) });
    } catch (error) {
      turnBack(visit, error, flow.returnTo);
    }
  }

  private async returnFromProvider(visit: Visit): Promise<void> {
    const { request, response, origin, query, call } = visit;
    const flow = flowOf(request, origin);
    try {
      if (!flow) throw noFlow(origin);
      const { returnTo, ...held } = flow;
      const result = await this.bus.call(
        finishOidcSignIn,
        { ...held, redirectUri: redirectUriAt(origin), query: query.toString(), browser: this.browserOf(request) },
        { ...call, timeoutMs: PROVIDER_TIMEOUT_MS },
      );
      if (result.outcome === 'started') await this.enter(visit, result, returnTo, [flowCookie(origin)]);
      else {
        // The choice makes the round trip again, so nothing that proves who this is has to be kept meanwhile.
        const choices = result.organisations.map(({ id, name }) => ({ name, href: oidcPath(origin, returnTo, id) }));
        sendPage(response, chooseOrganisationPage(choices));
      }
    } catch (error) {
      turnBack(visit, error, flow?.returnTo);
    }
  }

  private async signOut(visit: Visit): Promise<void> {
    const { request, response, origin, call } = visit;
    const { csrfToken } = await readForm(request, signOutSchema);
    const session = await this.sessionOf(visit);
    if (session) {
      requireCsrfToken(session.token, csrfToken ?? request.headers[CSRF_HEADER.toLowerCase()]?.toString());
      await this.bus.call(revokeSession, { actor: session.actor, sessionId: session.actor.keyId }, call);
    }
    redirect(response, signInPath(origin), { 'set-cookie': endedSessionCookie(origin) });
  }

  private async showPassword(visit: Visit): Promise<void> {
    sendPage(visit.response, choosePasswordPage(await this.linkOf(visit)));
  }

  private async choosePassword(visit: Visit): Promise<void> {
    const { request, response, call } = visit;
    const link = await this.linkOf(visit);
    const { password, again } = await readForm(request, passwordSchema);
    const fault =
      password === again
        ? newPasswordSchema.safeParse(password).error?.issues[0]?.message
        : 'The two passwords differ.';
    if (fault) {
      sendPage(response, { ...choosePasswordPage(link, fault), status: 400 });
      return;
    }
    const browser = this.browserOf(request);
    await this.enter(
      visit,
      await this.bus.call(usePasswordLink, { tokenHash: link.tokenHash, password, browser }, call),
    );
  }

  private async describeSession(visit: Visit): Promise<void> {
    requireOwnPage(visit.request, visit.origin);
    const session = await this.sessionOf(visit);
    if (!session) throw new Refusal('Unauthenticated', 'Nobody is signed in.');
    const { token, actor, ...rest } = session;
    const { keyId: id, ...user } = actor;
    visit.response
      .writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' })
      .end(JSON.stringify({ id, ...user, ...rest, csrfToken: csrfTokenOf(token) }));
  }

  /** The browser is about to forget the session that it had, so nobody could sign out of that one, or of its grants. */
  private async enter(
    visit: Visit,
    session: StartedSession,
    returnTo = visit.query.get('return') ?? undefined,
    cookies: string[] = [],
  ): Promise<void> {
    const { response, origin, call } = visit;
    const actor = (await this.sessionOf(visit))?.actor;
    if (actor) await this.bus.call(revokeSession, { actor, sessionId: actor.keyId }, call);
    redirect(response, safeReturn(origin, returnTo), { 'set-cookie': [sessionCookie(origin, session), ...cookies] });
  }

  private async sessionOf({ request, origin, call }: Visit) {
    const token = sessionTokenOf(request, origin);
    if (!token) return undefined;
    try {
      return { ...(await this.bus.call(authenticateSession, { tokenHash: hashApiKey(token) }, call)), token };
    } catch (error) {
      if (error instanceof BusError && error.code === 'Unauthenticated') return undefined;
      throw error;
    }
  }

  private async linkOf({ query, call }: Visit) {
    const tokenHash = hashApiKey(query.get('token') ?? '');
    return { ...(await this.bus.call(describePasswordLink, { tokenHash }, call)), tokenHash };
  }

  private browserOf(request: IncomingMessage): Browser {
    return {
      address: clientAddress(request, this.context.settings.WARREN_TRUSTED_PROXIES),
      userAgent: request.headers['user-agent']?.slice(0, 300) ?? '',
    };
  }
}

/** Says why the provider's way in failed, and leads back to the others. */
function turnBack({ response, origin }: Visit, error: unknown, returnTo: string | undefined): void {
  const { status, detail } = toProblem(error);
  if (status === 500 || detail === undefined) throw error;
  sendPage(response, { ...notSignedInPage(detail, signInPath(origin, returnTo)), status });
}
