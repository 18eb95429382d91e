import { type Actor, authenticateKey, authenticateSession, hashApiKey, Refusal } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { presentedKey, publicOrigin, type ServiceContext } from '@warren/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { CSRF_HEADER, requireCsrfToken, requireOwnPage } from '../sessions/csrf.ts';
import { sessionTokenOf } from '../sessions/session-cookie.ts';

/** Who the request's key acts for. It also sets the headers that an answer or a refusal needs. */
export async function authenticate(bus: Bus, request: FastifyRequest, reply: FastifyReply): Promise<Actor> {
  reply.header('cache-control', 'no-store').header('www-authenticate', 'Bearer');
  const key = presentedKey(request.headers);
  if (!key) {
    throw new Refusal('Unauthenticated', 'Send an API key, as `Authorization: Bearer KEY` or `X-API-Key: KEY`.');
  }
  const { actor } = await bus.call(authenticateKey, { keyHash: hashApiKey(key) }, { requestId: request.id });
  reply.removeHeader('www-authenticate');
  return actor;
}

/** As `authenticate`, but a request without a key may have a session, if it comes from a page of Warren's own. */
export async function authenticateKeyOrSession(
  bus: Bus,
  context: ServiceContext,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<Actor> {
  const origin = publicOrigin(request.raw, context);
  const token = presentedKey(request.headers) ? undefined : sessionTokenOf(request.raw, origin);
  if (!token) return authenticate(bus, request, reply);
  reply.header('cache-control', 'no-store');
  requireOwnPage(request.raw, origin);
  const isReading = request.method === 'GET' || request.method === 'HEAD';
  if (!isReading) requireCsrfToken(token, request.headers[CSRF_HEADER.toLowerCase()]?.toString());
  const { actor } = await bus.call(authenticateSession, { tokenHash: hashApiKey(token) }, { requestId: request.id });
  return actor;
}
