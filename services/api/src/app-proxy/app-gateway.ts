import type { IncomingMessage, ServerResponse } from 'node:http';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { AI_ROOT } from '@warren/contracts';
import { HttpHost, KeyCache, LOGGER, type Logger, presentedKey, requestIdOf } from '@warren/runtime';
import { aiGateway } from '../forwarding/destinations.ts';
import { Directory } from './directory.ts';

/** Some clients add `/v1` to the base URL, and some expect it there. */
const GATEWAY_URL = /^\/apps\/([^/?]+)\/ai-gateway(?:\/v1)?([/?].*)?$/;

/** The AI gateway at an app's own address, where only that app's key works. */
@Injectable()
export class AppGateway implements OnModuleInit {
  constructor(
    private readonly http: HttpHost,
    private readonly directory: Directory,
    private readonly keys: KeyCache,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.http.divert((request, response) => {
      const [, appId, rest = ''] = GATEWAY_URL.exec(request.url ?? '') ?? [];
      if (appId === undefined) return false;
      this.serve(request, response, appId, rest).catch((err: unknown) => {
        this.logger.warn({ err, appId, requestId: requestIdOf(request) }, "Could not check an app's key");
        if (response.headersSent) response.destroy();
        else aiGateway.refuse(response, 503, 'The key cannot be checked now.');
      });
      return true;
    });
  }

  private async serve(request: IncomingMessage, response: ServerResponse, appId: string, rest: string): Promise<void> {
    const key = presentedKey(request.headers);
    const actor = key ? await this.keys.actorOf(key) : undefined;
    if (actor && actor.keyId === (await this.directory.app(appId))?.keyId) {
      request.url = AI_ROOT + rest;
      this.http.listener(request, response);
      return;
    }
    const message =
      "This address takes its app's own key, which is in STRONGLY_SERVICES, as `Authorization: Bearer KEY`.";
    response.writeHead(401, { 'content-type': 'application/json', 'www-authenticate': 'Bearer' });
    response.end(
      JSON.stringify({ error: { message, type: 'invalid_request_error', param: null, code: 'invalid_api_key' } }),
    );
  }
}
