import type { IncomingMessage, ServerResponse } from 'node:http';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import {
  AI_ROOT,
  authenticateSession,
  hashApiKey,
  Refusal,
  SESSION_CHAT_PATH,
  SESSION_TOKEN_HEADER,
} from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { BUS, HttpHost, LOGGER, type Logger, publicOrigin, sendError, ServiceContext } from '@warren/runtime';
import { CSRF_HEADER, requireCsrfToken, requireOwnPage } from './csrf.ts';
import { sessionTokenOf } from './session-cookie.ts';

/** The gateway's chat for the playground. It has a path of its own, because an Ingress may take `AI_ROOT` past the api. */
@Injectable()
export class SessionChat implements OnModuleInit {
  constructor(
    private readonly http: HttpHost,
    private readonly context: ServiceContext,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.http.divert((request, response) => {
      if (request.method !== 'POST' || request.url !== SESSION_CHAT_PATH) return false;
      this.serve(request, response).catch((error: unknown) => sendError(response, error, this.logger));
      return true;
    });
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const origin = publicOrigin(request, this.context);
    const token = sessionTokenOf(request, origin);
    if (!token) throw new Refusal('Unauthenticated', `Sign in. With a key, call ${AI_ROOT}/chat/completions.`);
    requireOwnPage(request, origin);
    requireCsrfToken(token, request.headers[CSRF_HEADER.toLowerCase()]?.toString());
    // The gateway asks too, but its 401 is in OpenAI's form, which a page does not take for the end of its session.
    await this.bus.call(authenticateSession, { tokenHash: hashApiKey(token) });

    request.url = `${AI_ROOT}/chat/completions`;
    // The gateway reads the first in one process, and the proxy copies the second.
    request.headers[SESSION_TOKEN_HEADER] = token;
    request.headersDistinct[SESSION_TOKEN_HEADER] = [token];
    this.http.listener(request, response);
  }
}
