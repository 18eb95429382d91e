import { type OutgoingHttpHeaders, type ServerResponse, STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import { faultSchema, type Problem, Refusal, refusalStatus } from '@warren/contracts';
import { isOutage } from '@warren/event-store';
import { BusError } from '@warren/messaging';
import type { FastifyReply } from 'fastify';
import type { Logger } from 'pino';
import { requestIdOf } from './request-id.ts';

const statusOfCode: Record<string, number | undefined> = { ...refusalStatus, Timeout: 503 };

export const problem = (status: number, fields: Partial<Problem> = {}): Problem => ({
  type: 'about:blank',
  title: STATUS_CODES[status] ?? 'Error',
  status,
  ...fields,
});

/** What the caller is told of an error. One that was not meant for callers gives a bare 500. */
export function toProblem(error: unknown): Problem {
  if (error instanceof Refusal || error instanceof BusError) {
    const status = statusOfCode[error.code];
    const errors = faultSchema.array().safeParse(error.details).data;
    if (status) return problem(status, { code: error.code, detail: error.message, errors });
  }
  if (isOutage(error)) return problem(503, { code: 'Unavailable', detail: 'The database is not available.' });
  // Fastify's own errors, such as a body that is too large, carry a `statusCode`.
  const { statusCode, message } = Object(error) as { statusCode?: number; message?: string };
  const status = error instanceof HttpException ? error.getStatus() : (statusCode ?? 500);
  return status >= 400 && status < 500 ? problem(status, { detail: message }) : problem(500);
}

export function sendProblem(response: ServerResponse, body: Problem, headers: OutgoingHttpHeaders = {}): void {
  if (response.headersSent) {
    response.destroy();
    return;
  }
  const retry = body.status === 503 && { 'retry-after': '5' };
  response.writeHead(body.status, { 'content-type': 'application/problem+json', ...retry, ...headers });
  response.end(JSON.stringify(body));
}

/** Answers with the error's problem, and logs what the caller is not told. */
export function sendError(response: ServerResponse, error: unknown, logger: Logger, headers?: OutgoingHttpHeaders) {
  const body = toProblem(error);
  if (body.status >= 500) {
    logger[body.status === 500 ? 'error' : 'warn'](
      { err: error, requestId: requestIdOf(response.req) },
      'A request failed',
    );
  }
  sendProblem(response, body, headers);
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly logger: Logger) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const { 'content-type': _type, 'content-length': _length, ...headers } = reply.getHeaders();
    sendError(reply.hijack().raw, error, this.logger, headers as OutgoingHttpHeaders);
  }
}
