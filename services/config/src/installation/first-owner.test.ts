import * as rpc from '@warren/contracts';
import { createInstallation, outcomeOf } from '../test-support/installation.ts';
import { FirstOwner } from './first-owner.ts';

const ISSUER = 'https://id.example.com/';

let installation;
beforeAll(async () => (installation = await createInstallation()));
afterAll(() => installation.close());

it('invites the first owner for as long as they are one, and have no way to sign in', async () => {
  const { appOf, bus, signIn } = await installation.start({ WARREN_OIDC_ISSUER: ISSUER, WARREN_OIDC_CLIENT_ID: 'w' });
  const invite = () => appOf('config').get(FirstOwner).invite();
  const admin = await signIn();
  const { userId } = admin.actor;
  const use = ({ token }) => {
    const browser = { address: '', userAgent: '' };
    return outcomeOf(
      bus.call(rpc.usePasswordLink, { tokenHash: rpc.hashApiKey(token), password: 'long enough now', browser }),
    );
  };

  const [older, newer] = [await invite(), await invite()];
  expect([await use(older), await use(newer), await use(newer)]).toEqual(['NotFound', 'done', 'NotFound']);
  expect(await invite()).toBeUndefined();

  const link = (issuer) =>
    installation.database.query(`INSERT INTO config.oidc_identities VALUES ('${userId}', '${issuer}', 's')`);
  await admin.call(rpc.removePassword, { userId });
  await link('https://former.example.com/');
  expect(await invite()).toMatchObject({ email: 'admin@localhost' });
  await link(ISSUER);
  expect(await invite()).toBeUndefined();

  await admin.call(rpc.removePassword, { userId });
  await (await admin.newUser('owner')).call(rpc.changeUser, { userId, role: 'user' });
  expect(await invite()).toBeUndefined();
});
