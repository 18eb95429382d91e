import type { IncomingMessage, ServerResponse } from 'node:http';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpHost, LOGGER, type Logger, markup, publicOrigin, ServiceContext } from '@warren/runtime';
import { basePathOf, signInPath } from '../sessions/addresses.ts';
import { sendErrorPage } from '../sessions/error-page.ts';
import { redirect, sendPage } from '../sessions/send-page.ts';
import { Admission, noSuchApp } from './admission.ts';
import { Directory } from './directory.ts';
import { PAGE_SCRIPT, PAGE_SCRIPT_PATH } from './page-script.ts';
import { prefixOf, withSlash } from './visit.ts';

export const APPS_ROOT = '/apps';

interface ViewRoute {
  Params: { appId: string };
}

/** The page that frames an app, and the script that an app's own pages get. */
@Injectable()
export class AppPages implements OnModuleInit {
  constructor(
    private readonly http: HttpHost,
    private readonly context: ServiceContext,
    private readonly directory: Directory,
    private readonly admission: Admission,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    const { fastify } = this.http;
    fastify.get(PAGE_SCRIPT_PATH, (_request, reply) =>
      reply
        .type('text/javascript; charset=utf-8')
        .header('cache-control', 'max-age=31536000, immutable')
        .send(PAGE_SCRIPT),
    );
    for (const path of ['/:appId/view', '/:appId/view/*']) {
      fastify.get<ViewRoute>(APPS_ROOT + path, async ({ raw, params }, reply) => {
        const response = reply.hijack().raw;
        await this.view(raw, response, params.appId).catch((error: unknown) =>
          sendErrorPage(response, error, this.logger),
        );
      });
    }
  }

  private async view(request: IncomingMessage, response: ServerResponse, appId: string): Promise<void> {
    const { url = '' } = request;
    const origin = publicOrigin(request, this.context);
    const [app, session] = await Promise.all([
      this.directory.app(appId),
      this.admission.sessionOf({ request, origin }),
    ]);
    if (!app) throw noSuchApp();
    if (app.access !== 'public' && session?.viewer.actor.organisationId !== app.organisationId) {
      if (session) throw noSuchApp();
      redirect(response, signInPath(origin, basePathOf(origin) + url));
      return;
    }
    const prefix = prefixOf(origin, appId);
    const { pathname, search } = new URL(prefix + withSlash(url.replace(/^(?:\/[^/?]*){3}/, '')), origin);
    // With `..`, a link could frame the management API, which would take that for a request of Warren's own page.
    if (!pathname.startsWith(`${prefix}/`)) throw noSuchApp();
    // The sandbox comes with the app's answers, so that it holds without this frame too.
    const content = markup`<iframe src="${pathname + search}" title="${app.name}" allow="fullscreen *; clipboard-write *"></iframe>`;
    sendPage(response, { title: app.name, place: 'framing', content });
  }
}
