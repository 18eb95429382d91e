import type { IncomingMessage, ServerResponse } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import { type Approval, APPROVAL_PATH, decideApprovalLink, parseOrRefuse, readApprovalLink } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import {
  BUS,
  HttpHost,
  LOGGER,
  type Logger,
  problem,
  sendError,
  sendJson,
  sendProblem,
  toProblem,
} from '@warren/runtime';
import { Rejection } from '../deliveries/rejection.ts';
import { parseBody } from '../http/parse-body.ts';
import { readBody } from '../http/read-body.ts';
import { approvalPage, page, PAGE_HEADERS } from './approval-page.ts';

const BODY_BYTES = 64 * 1024;
const verdictSchema = decideApprovalLink.request.omit({ token: true });

/** Where an approval's link leads. A GET only shows the question, because mail scanners open every link. */
@Injectable()
export class ApprovalRoute {
  // In the constructor, to come before the gateway, which takes every request.
  constructor(
    http: HttpHost,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    http.divert((request, response) => {
      const url = request.url?.startsWith(APPROVAL_PATH) ? URL.parse(request.url, 'http://warren') : null;
      if (url?.pathname !== APPROVAL_PATH) return false;
      const token = (url.searchParams.get('token') ?? '').slice(0, 200);
      this.serve(request, response, token).catch((error: unknown) => sendError(response, error, logger));
      return true;
    });
  }

  private async serve(request: IncomingMessage, response: ServerResponse, token: string): Promise<void> {
    response.setHeader('cache-control', 'no-store').setHeader('referrer-policy', 'no-referrer');
    if (!['GET', 'HEAD', 'POST'].includes(request.method ?? '')) {
      sendProblem(response, problem(405), { allow: 'GET, POST' });
      return;
    }
    const wantsPage = request.method !== 'POST' || request.headers.accept?.includes('text/html') === true;
    const read = () => this.bus.call(readApprovalLink, { token });
    try {
      const approval = await (request.method === 'POST' ? this.decide(request, token) : read());
      if (wantsPage) response.writeHead(200, PAGE_HEADERS).end(approvalPage(approval));
      else sendJson(response, 200, { status: approval.status });
    } catch (error) {
      const refusal = error instanceof Rejection ? error.problem : toProblem(error);
      if (refusal.status === 500) this.logger.error({ err: error }, 'A request failed');
      if (!wantsPage) {
        sendProblem(response, refusal);
        return;
      }
      const why = refusal.status === 404 ? 'The link is not valid, or its request has not begun yet.' : refusal.detail;
      const html = refusal.status === 409 ? approvalPage(await read()) : page('That did not work', why ?? 'Try again.');
      response.writeHead(refusal.status, PAGE_HEADERS).end(html);
    }
  }

  private async decide(request: IncomingMessage, token: string): Promise<Approval> {
    const { value } = await parseBody(await readBody({ request }, BODY_BYTES), request.headers['content-type']);
    return this.bus.call(decideApprovalLink, { token, ...parseOrRefuse(verdictSchema, value ?? {}) });
  }
}
