import * as rpc from '@warren/contracts';
import { createInstallation, outcomeOf } from '../test-support/installation.ts';

const PASSWORD = 'correct horse battery';
const OTHER = 'another long password';

let installation, replicas, operator, owner, browser;
let addresses = 0;
const newBrowser = () => ({ address: `192.0.2.${++addresses}`, userAgent: 'test' });
beforeAll(async () => {
  installation = await createInstallation();
  replicas = [await installation.start(), await installation.start()];
  operator = await replicas[0].signIn();
});
beforeEach(async () => {
  owner = await operator.newOrganisation();
  browser = newBrowser();
});
afterAll(() => installation.close());

const call = (contract, request) => replicas[0].bus.call(contract, request);
const signIn = (email, password, more = {}, replica = 0) =>
  replicas[replica].bus.call(rpc.signIn, { email, password, browser, ...more });
const actorOf = async ({ token }) => (await call(rpc.authenticateSession, { tokenHash: rpc.hashApiKey(token) })).actor;
const linkFor = async (userId, maker = owner) =>
  rpc.hashApiKey((await maker.call(rpc.createPasswordLink, { userId })).token);
const useLink = (tokenHash, password = PASSWORD) => call(rpc.usePasswordLink, { tokenHash, password, browser });

async function newMember({
  role = 'user',
  email = `${crypto.randomUUID()}@example.com`,
  password = PASSWORD,
  maker = owner,
} = {}) {
  const { id } = await maker.call(rpc.addUser, { email, role });
  return { id, email, ...(await useLink(await linkFor(id, maker), password)) };
}

it('signs in however the address is cased and the password composed, and stores neither password nor token', async () => {
  const password = 'crème brûlée à deux';
  const member = await newMember({ password });
  const session = await signIn(` ${member.email.toUpperCase()} `, password.normalize('NFD'));
  const actor = await actorOf(session);
  expect(actor).toMatchObject({ userId: member.id, role: 'user', scopes: rpc.scopesOfRole.user });

  const stored = (await installation.dump()) + installation.logs.join();
  for (const secret of [password, session.token, member.token]) expect(stored).not.toContain(secret);
  const { items } = await owner.call(rpc.listAuditEntries, { limit: 4 });
  expect(items.map(({ action }) => action)).toEqual([
    'session.started',
    'session.started',
    'password.set',
    'password-link.created',
  ]);
  expect(items[0]).toMatchObject({ subject: member.email, details: { sessionId: actor.keyId } });
});

it('lets a link be used once, and not after it is replaced, expires or its user is promoted', async () => {
  const { id: userId } = await owner.call(rpc.addUser, { email: 'link@example.com', role: 'user' });
  const describeLink = (tokenHash) => outcomeOf(call(rpc.describePasswordLink, { tokenHash }));
  const [replaced, link] = [await linkFor(userId), await linkFor(userId)];
  expect([await describeLink(replaced), await describeLink(link)]).toEqual(['NotFound', 'done']);
  expect((await Promise.all([outcomeOf(useLink(link)), outcomeOf(useLink(link))])).sort()).toEqual([
    'NotFound',
    'done',
  ]);

  const expired = await linkFor(userId);
  await installation.database.query(`UPDATE config.password_links SET expires_at = now() - interval '1 second'`);
  expect(await describeLink(expired)).toBe('NotFound');
  const outgrown = await linkFor(userId);
  await owner.call(rpc.changeUser, { userId, role: 'admin' });
  expect(await describeLink(outgrown)).toBe('NotFound');
});

it('lets no key gain by a password what it lacks', async () => {
  const admin = await owner.newUser('admin');
  const { userId } = owner.actor;
  const adminsKey = await admin.newKey();
  const stranger = await operator.newOrganisation();
  expect(await outcomeOf(linkFor(userId, admin))).toBe('Forbidden');
  expect(await outcomeOf(linkFor(userId, stranger))).toBe('NotFound');
  await owner.call(rpc.changeUser, { userId: admin.actor.userId, role: 'owner' });
  for (const key of [
    await owner.newKey({ scopes: ['users:write'] }),
    await owner.newKey({ expiresAt: '2999-01-01' }),
    adminsKey,
  ]) {
    expect(await outcomeOf(key.call(rpc.setPassword, { password: PASSWORD }))).toBe('Forbidden');
    expect(await outcomeOf(linkFor(key.actor.userId, key))).toBe('Forbidden');
  }
});

it('changes a password only for whoever knows it, and ends the other sessions', async () => {
  const member = await newMember();
  const other = await signIn(member.email, PASSWORD);
  const actor = await actorOf(member);
  const change = (currentPassword) => outcomeOf(call(rpc.setPassword, { actor, password: OTHER, currentPassword }));
  expect([await change(undefined), await change('wrong'), await change(PASSWORD)]).toEqual([
    'InvalidInput',
    'InvalidInput',
    'done',
  ]);
  expect([await outcomeOf(actorOf(member)), await outcomeOf(actorOf(other))]).toEqual(['done', 'Unauthenticated']);
  expect((await signIn(member.email, PASSWORD)).outcome).toBe('refused');
});

it("follows its user's role, makes keys that outlast it, and ends with its user", async () => {
  const member = await newMember();
  await owner.call(rpc.changeUser, { userId: member.id, role: 'viewer' });
  const actor = await actorOf(member);
  expect(actor.scopes).toEqual(rpc.scopesOfRole.viewer);
  expect(await call(rpc.createKey, { actor, name: 'k' })).toMatchObject({
    scopes: rpc.scopesOfRole.viewer,
    expiresAt: null,
  });
  await owner.call(rpc.removeUser, { userId: member.id });
  expect(await outcomeOf(actorOf(member))).toBe('Unauthenticated');
  expect(await installation.database.query(`SELECT 1 FROM config.passwords WHERE user_id = '${member.id}'`)).toEqual(
    [],
  );
});

it("lists and revokes one's own sessions, and an admin those of all but owners", async () => {
  const [member, boss] = [await newMember(), await newMember({ role: 'owner' })];
  const [actor, { keyId: bossSession }] = [await actorOf(member), await actorOf(boss)];
  const admin = await owner.newUser('admin');
  expect((await call(rpc.listSessions, { actor })).items).toMatchObject([
    { ...browser, email: member.email, isCurrent: true },
  ]);
  expect((await admin.call(rpc.listSessions)).items.map(({ id }) => id)).toEqual([bossSession, actor.keyId]);
  expect(await outcomeOf(call(rpc.revokeSession, { actor, sessionId: bossSession }))).toBe('NotFound');
  expect(await outcomeOf(operator.call(rpc.revokeSession, { sessionId: bossSession }))).toBe('NotFound');
  expect(await outcomeOf(admin.call(rpc.revokeSession, { sessionId: bossSession }))).toBe('Forbidden');
  await admin.call(rpc.revokeSession, { sessionId: actor.keyId });
  expect(await outcomeOf(actorOf(member))).toBe('Unauthenticated');
});

it.each([`last_used_at = now() - interval '73 hours'`, `expires_at = now() - interval '1 second'`])(
  'ends a session, and its grants, once %s',
  async (change) => {
    const member = await newMember();
    const [sessionHash, hash] = [rpc.hashApiKey(member.token), rpc.hashApiKey(member.id)];
    await call(rpc.recordAppGrant, { sessionHash, grantHash: hash, appId: 'a', expiresAt: member.expiresAt });
    const viewerOf = async (appId) =>
      (await call(rpc.identifyViewer, { proof: { kind: 'grant', hash, appId } })).viewer;
    expect([await viewerOf('a'), await viewerOf('b')]).toMatchObject([{ actor: { userId: member.id } }, null]);
    await installation.database.query(`UPDATE config.sessions SET ${change} WHERE user_id = '${member.id}'`);
    expect([await outcomeOf(actorOf(member)), await viewerOf('a')]).toEqual(['Unauthenticated', null]);
  },
);

it('offers only the organisations whose password was given, and checks them all with one derivation', async () => {
  const email = 'several@example.com';
  const [second, third] = [await operator.newOrganisation(), await operator.newOrganisation()];
  await newMember({ email });
  const chosen = await newMember({ email, maker: second });
  const apart = await newMember({ email, maker: third, password: OTHER });
  const { organisations } = await signIn(email, PASSWORD);
  expect(organisations.map(({ id }) => id).sort()).toEqual(
    [owner, second].map(({ actor }) => actor.organisationId).sort(),
  );
  expect((await actorOf(await signIn(email, PASSWORD, { organisationId: second.actor.organisationId }))).userId).toBe(
    chosen.id,
  );
  expect((await actorOf(await signIn(email, OTHER))).userId).toBe(apart.id);
  const recipes = `SELECT DISTINCT recipe FROM config.passwords JOIN config.users ON id = user_id WHERE email = '${email}'`;
  expect(await installation.database.query(recipes)).toHaveLength(1);
});

it('throttles guesses at once across replicas, alike for an account that exists and one that does not', async () => {
  const member = await newMember();
  for (const email of [member.email, 'nobody@example.com']) {
    const guesses = await Promise.all(Array.from({ length: 8 }, (_, at) => signIn(email, 'wrong', {}, at % 2)));
    expect(guesses.map(({ outcome }) => outcome).sort()).toEqual([
      ...Array(5).fill('refused'),
      ...Array(3).fill('throttled'),
    ]);
  }
  expect(await signIn(member.email, PASSWORD)).toEqual({ outcome: 'throttled', retryAfterSeconds: expect.any(Number) });
  expect((await signIn(member.email, PASSWORD, { browser: newBrowser() })).outcome).toBe('started');
  await installation.database.query(`UPDATE config.sign_in_attempts SET expires_at = now()`);
  expect((await signIn(member.email, PASSWORD)).outcome).toBe('started');
});

it('throttles an account from every network, and a network for every account', async () => {
  const fill = (subject, count) =>
    installation.database.query(
      `INSERT INTO config.sign_in_attempts VALUES ('${rpc.hashApiKey(subject)}', ${count}, now() + interval '1 minute')`,
    );
  const outcome = async (email, address) =>
    (await signIn(email, 'wrong', { browser: { ...browser, address } })).outcome;
  await fill('account hunted@example.com', 19);
  await fill('network 2001:db8:0:0::/64', 49);
  expect([
    await outcome('hunted@example.com', '192.0.2.201'),
    await outcome('hunted@example.com', '192.0.2.202'),
  ]).toEqual(['refused', 'throttled']);
  expect([await outcome('a@example.com', '2001:db8::1'), await outcome('\0', '2001:db8::2')]).toEqual([
    'refused',
    'throttled',
  ]);
});
