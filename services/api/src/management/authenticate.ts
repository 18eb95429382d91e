import { type Actor, authenticateKey, hashApiKey, Refusal } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { presentedKey } from '@warren/runtime';
import type { FastifyReply, FastifyRequest } from 'fastify';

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
