import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { Refusal } from '@warren/contracts';
import { HttpHost, LOGGER, type Logger, markup, publicOrigin, ServiceContext } from '@warren/runtime';
import { basePathOf, signInPath } from '../sessions/addresses.ts';
import { sendErrorPage } from '../sessions/error-page.ts';
import { redirect } from '../sessions/send-page.ts';
import { sessionTokenOf } from '../sessions/session-cookie.ts';
import { readAsset, readPage } from './console-files.ts';

export const CONSOLE_ROOT = '/console';
const ASSETS = `${CONSOLE_ROOT}/assets/`;

/** Scripts and styles are not allowed by `'self'`, because a workflow can answer with any text from this origin. */
const policyFor = (nonce: string): string =>
  [
    "default-src 'none'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'`,
    `style-src 'nonce-${nonce}'`,
    "img-src 'self' data: blob:",
    "font-src 'self'",
    "connect-src 'self'",
    "frame-src 'self'",
    "form-action 'self'",
    "frame-ancestors 'none'",
    "base-uri 'none'",
  ].join('; ');

/** Serves the build of apps/console. The page holds no data: it gets all of that from the management API. */
@Injectable()
export class ConsoleRoutes implements OnModuleInit {
  constructor(
    private readonly http: HttpHost,
    private readonly context: ServiceContext,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    for (const url of ['/', CONSOLE_ROOT, `${CONSOLE_ROOT}/*`]) {
      this.http.fastify.get(url, async ({ raw: request }, reply) => {
        const response = reply.hijack().raw;
        try {
          await (request.url?.startsWith(ASSETS)
            ? this.sendAsset(request, response)
            : this.sendPage(request, response));
        } catch (error) {
          sendErrorPage(response, error, this.logger);
        }
      });
    }
  }

  private async sendPage(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const origin = publicOrigin(request, this.context);
    const base = basePathOf(origin);
    if (!sessionTokenOf(request, origin)) {
      redirect(response, signInPath(origin, base + (request.url ?? '/')));
      return;
    }
    const page = await readPage();
    if (page === undefined) throw new Refusal('NotFound', 'The console has not been built. Run `npm run build`.');
    const nonce = randomBytes(18).toString('base64');
    const escapedBase = markup`${base}`.text;
    response.writeHead(200, {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': policyFor(nonce),
      'cross-origin-opener-policy': 'same-origin',
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'same-origin',
      'cache-control': 'no-store',
    });
    response.end(
      page
        .replaceAll('__NONCE__', nonce)
        .replaceAll('__BASE__', () => escapedBase)
        .replaceAll('"./assets/', () => `"${escapedBase}${ASSETS}`),
    );
  }

  private async sendAsset({ url = '', headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    const asset = await readAsset(url.slice(ASSETS.length).replace(/\?.*/, ''), headers['accept-encoding']);
    if (!asset) throw new Refusal('NotFound', 'The console has no such file. Reload the page.');
    response.writeHead(200, {
      'content-type': asset.mediaType,
      'content-length': asset.bytes.length,
      ...(asset.encoding !== 'identity' && { 'content-encoding': asset.encoding }),
      vary: 'accept-encoding',
      // A file's name holds the hash of its content.
      'cache-control': 'public, max-age=31536000, immutable',
      'x-content-type-options': 'nosniff',
    });
    response.end(asset.bytes);
  }
}
