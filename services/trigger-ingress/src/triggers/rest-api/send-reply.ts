import type { ServerResponse } from 'node:http';
import { headerNameSchema, type RunReply, stringifyJson } from '@warren/contracts';
import { isWarrenCookie, problem, sendJson, sendProblem } from '@warren/runtime';
import { HOP_BY_HOP } from '../../http/headers.ts';

type WorkflowResponse = Extract<RunReply, { kind: 'response' }>;

const WARRENS_OWN = /^(?:content-length|content-encoding|x-content-type-options|x-request-id|x-warren-.*)$/;
const WITHOUT_BODY = new Set([204, 205, 304]);
/** A workflow's page shares the console's address, so the browser must treat it as coming from nowhere. */
const SANDBOX = 'sandbox allow-downloads allow-forms allow-modals allow-popups allow-scripts';

/** A value may come from the caller's data. As `%0A`, a line break in it starts no new header. */
const headerValue = (text: string) => text.toWellFormed().replace(/[^\t -~]+/g, encodeURIComponent);

function sendResponse(response: ServerResponse, { status, headers, body }: WorkflowResponse): void {
  for (const [given, value] of Object.entries(headers)) {
    const name = given.toLowerCase();
    if (HOP_BY_HOP.test(name) || WARRENS_OWN.test(name) || !headerNameSchema.safeParse(name).success) continue;
    if (name === 'set-cookie' && isWarrenCookie(value)) continue;
    response.setHeader(name, headerValue(value));
  }
  response.statusCode = status;
  if (body === null || WITHOUT_BODY.has(status)) {
    response.end();
    return;
  }
  const isText = typeof body === 'string';
  if (response.hasHeader('content-type')) response.appendHeader('content-security-policy', SANDBOX);
  else response.setHeader('content-type', isText ? 'text/plain; charset=utf-8' : 'application/json');
  response.setHeader('x-content-type-options', 'nosniff');
  response.end(isText ? body : stringifyJson(body));
}

/** Answers with what the run said, or how it ended, or, without a reply, where to find it later. */
export function sendReply(response: ServerResponse, runId: string, reply: RunReply | undefined): void {
  if (!reply) {
    sendJson(response, 202, { runId }, { location: `/api/v1/runs/${runId}` });
  } else if (reply.kind === 'response') {
    sendResponse(response, reply);
  } else if (reply.status === 'succeeded') {
    sendJson(response, 200, { runId, status: reply.status });
  } else if (reply.status === 'failed') {
    sendProblem(response, problem(500, { code: 'RunFailed', detail: 'The run failed.', runId }));
  } else {
    sendProblem(response, problem(500, { code: 'RunCancelled', detail: 'The run was cancelled.', runId }));
  }
}
