import { randomUUID } from 'node:crypto';
import { authenticateKey, configChanged, Refusal } from '@warren/contracts';
import { InProcessBroker } from '@warren/messaging';
import { KeyCache } from './key-cache.ts';

it('does not keep an answer that the notice of a revocation overtook', async () => {
  const bus = new InProcessBroker().connect({});
  const [organisationId, userId, keyId] = [randomUUID(), randomUUID(), randomUUID()];
  const actor = { organisationId, userId, keyId, email: 'a@example.com', role: 'user', scopes: [] };
  const keys = new KeyCache(bus);
  await keys.start();
  const heard = Promise.withResolvers();
  await bus.listen(configChanged, heard.resolve);
  let isRevoked = false;
  await bus.handle(authenticateKey, async () => {
    if (isRevoked) throw new Refusal('Unauthenticated', 'Revoked.');
    isRevoked = true;
    bus.notify(configChanged, { organisationId });
    await heard.promise;
    return { actor, expiresAt: null };
  });

  expect([await keys.actorOf('key'), await keys.actorOf('key')]).toEqual([actor, undefined]);
  await bus.close();
});
