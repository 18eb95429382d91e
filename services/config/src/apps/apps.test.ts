import * as rpc from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { MASTER_KEY, outcomeOf } from '../test-support/installation.ts';
import { CLUSTER, ORIGIN, startPlatform } from './test-support/platform.ts';

let platform, admin, namespace, deploy, on, rollOut, secretOf, soon;
beforeAll(async () => {
  platform = await startPlatform();
  ({ admin, namespace, deploy, on, rollOut, secretOf, soon } = platform);
});
afterAll(() => platform?.installation.close());

const PASSWORD = 'pa"ss word/1';
const withPassword = { env: [{ name: 'PASSWORD', secret: true, required: true }] };
const valueOf = ({ variables }, name) => variables.find((variable) => variable.name === name)?.value;
const keyIn = ({ STRONGLY_SERVICES }) => JSON.parse(STRONGLY_SERVICES).services.ai_gateway.api_key;
const locate = ({ id }) => platform.bus.call(rpc.locateApp, { appId: id });
const objectsOf = ({ id }) => [...namespace.objects.keys()].filter((key) => key.includes(id) && !key.startsWith('Pod'));
const crashing = (message?) => ({
  containerStatuses: [{ name: 'app', restartCount: 2, state: { terminated: { exitCode: 3, message } } }],
});

describe("an app's files", () => {
  it('are read from their text', async () => {
    const manifest = '\uFEFFcolour: red\r\nenv:\r\n  - name: V\r\n    value: 1.10\r\n';
    expect(await admin.call(rpc.readAppFiles, { manifest, dotenv: 'A="b c"' })).toMatchObject({
      manifest: { port: 3000, env: [{ name: 'V', value: '1.10' }] },
      dotenv: { A: 'b c' },
      warnings: [expect.stringContaining('line 1, manifest.colour')],
    });
  });

  it('are refused with the file and the line of each fault', async () => {
    await expect(admin.call(rpc.readAppFiles, { manifest: 'port: x', dotenv: 'A=1\nB="open' })).rejects.toMatchObject({
      code: 'InvalidInput',
      details: [
        { field: 'manifest.port', line: 1 },
        { field: expect.stringMatching(/^dotenv/), line: 2 },
      ],
    });
  });
});

describe('a deployment', () => {
  it('takes a new image and keeps the draft, of which it names what is declared and what users set', async () => {
    const env = [{ name: 'TOKEN', value: 'a-default', secret: true, description: 'Of the shop.' }, { name: 'UNSET' }];
    const app = await deploy({ manifest: { env }, variables: { A: 'user' }, dotenv: { A: 'dotenv' } });
    const next = await on(app, rpc.redeployApp, { image: 'shop:2' });
    expect(next).toMatchObject({ image: 'shop:2', revision: 2, variables: app.variables, setByUser: ['A'] });
    expect(next.declared).toMatchObject([{ name: 'TOKEN', description: 'Of the shop.' }, { name: 'UNSET' }]);
    expect(JSON.stringify(next)).not.toContain('a-default');
  });

  it('gives its pods the four layers and only its own add-ons, all through the Secret', async () => {
    const [bound] = [await platform.register('Cache'), await platform.register('Other')];
    const names = ['A', 'B', 'C', 'APP_NAME'];
    const app = await deploy({
      name: 'Shop',
      manifest: { port: 8080, env: [...withPassword.env, ...names.map((name) => ({ name, value: 'manifest' }))] },
      variables: { B: 'a$$b$(POD_NAME)$c', C: 'user', PASSWORD },
      dotenv: { C: 'dotenv', POD_IP: 'mine' },
      addons: ['cache'],
    });
    const { STRONGLY_SERVICES, ...rest } = await secretOf(app);
    expect(rest).toEqual({
      ...{ A: 'manifest', B: 'a$$b$(POD_NAME)$c', C: 'dotenv', PASSWORD, POD_IP: 'mine', PORT: '8080' },
      ...{ APP_NAME: 'Shop', ENVIRONMENT: 'production', STRONGLY_APP_ID: app.id, STRONGLY_HOST: ORIGIN },
      STRONGLY_URL: `${ORIGIN}/api/proxy/${app.id}`,
    });
    const { addons, services } = JSON.parse(STRONGLY_SERVICES);
    expect(Object.values(addons)).toMatchObject([{ id: bound.id, password: 'the-addon-password' }]);
    expect(services.ai_gateway).toMatchObject({
      base_url: `http://warren-api.warren.svc/apps/${app.id}/ai-gateway`,
      available_models: [{ id: 'fast' }],
    });

    const live = await rollOut(app);
    const deployment = namespace.get('Deployment', app.id);
    const pod = deployment.spec.template.spec;
    expect(pod).toMatchObject({ automountServiceAccountToken: false, enableServiceLinks: false });
    expect(pod.containers[0].env.map(({ name }) => name)).toEqual(['POD_NAME', 'POD_NAMESPACE']);
    expect(live).toMatchObject({ state: 'running', liveRevision: 1 });
    expect(live.warnings).toContainEqual(expect.stringContaining('POD_IP'));
    expect(await locate(app)).toMatchObject({
      access: 'members',
      makerId: admin.actor.userId,
      target: { url: `http://${app.id}.apps.svc`, isGuarded: false },
    });

    const elsewhere = [
      JSON.stringify([app, live, deployment]),
      await platform.installation.dump(),
      ...platform.installation.logs,
    ].join();
    for (const secret of ['ss word/1', 'the-addon-password', services.ai_gateway.api_key])
      expect(elsewhere).not.toContain(secret);
  });

  it('is refused with every fault by name, as its preview is, and leaves nothing behind', async () => {
    const before = await platform.installation.dump();
    const fields = platform.source({ manifest: withPassword, variables: { 'A B': '1', PORT: 'x' }, image: 'shop:1' });
    for (const contract of [rpc.previewApp, rpc.deployApp]) {
      const { details } = await admin.call(contract, fields).catch((error) => error);
      expect(details.map(({ field }) => field).sort()).toEqual(['"A B"', 'PASSWORD', 'PORT']);
    }
    expect(await platform.installation.dump()).toBe(before);
  });

  it('is refused with the sizes if it would not fit a Secret', async () => {
    const variables = Object.fromEntries(Array.from({ length: 11 }, (_, at) => [`V${at}`, 'x'.repeat(100_000)]));
    await expect(deploy({ variables })).rejects.toThrow(/take 1100\d{3} bytes.*1048576.*V0 \(100000\)/);
  });

  it('that fails leaves the earlier one its Secret, says why, and can be rolled back', async () => {
    const first = await rollOut(await deploy({ secrets: { PASSWORD }, variables: { MODE: 'old' } }));
    await expect(on(first, rpc.rollBackApp)).rejects.toThrow('No earlier revision');
    const second = await deploy({ name: first.name.toUpperCase(), image: 'shop:2', variables: { MODE: 'new' } });
    expect(await rollOut(second, crashing(`bad\0 ${PASSWORD}`))).toMatchObject({
      ...{ id: first.id, state: 'failed', revision: 2, liveRevision: 1 },
      cause: 'The container app exited with code 3: bad  ***',
    });
    expect([(await secretOf(first)).MODE, (await secretOf(second)).MODE]).toEqual(['old', 'new']);
    expect((await locate(first)).target).not.toBeNull();

    const third = await rollOut(await on(first, rpc.rollBackApp));
    expect(third).toMatchObject({ state: 'running', image: 'shop:1', cause: null });
    expect(third.revisions).toMatchObject([{ state: 'live', restores: 1 }, { state: 'failed' }, { state: 'replaced' }]);
    expect(await secretOf(third)).toMatchObject({ MODE: 'old', PASSWORD });
    await soon(() =>
      expect(objectsOf(first).filter((key) => key.startsWith('Secret'))).toEqual([`Secret/${first.id}-3`]),
    );
  });

  it('keeps the last ten revisions and the live one', async () => {
    const app = await rollOut(await deploy());
    for (let count = 0; count < 11; count++) await on(app, rpc.redeployApp);
    const { revisions } = await on(app, rpc.getApp);
    expect(revisions.map(({ number }) => number)).toEqual([12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 1]);
    expect(await platform.installation.dump()).not.toContain(`${app.id}/revision-2`);
    await expect(on(app, rpc.rollBackApp, { revision: 2 })).rejects.toThrow('There is no revision 2');
  });

  it('does not look alive once its pods have died', async () => {
    const app = await rollOut(await deploy());
    const pod = namespace.get('Pod', `${app.id}-pod-1`);
    namespace.put({ ...pod, status: crashing() });
    const cause = 'No pod is ready. The container app exited with code 3.';
    await soon(async () => expect(await on(app, rpc.getApp)).toMatchObject({ state: 'failed', cause }));
    expect((await on(app, rpc.listAppPods)).items).toMatchObject([{ revision: 1, ready: false, restarts: 2 }]);
    namespace.put(pod);
    await soon(async () => expect(await on(app, rpc.getApp)).toMatchObject({ state: 'running', cause: null }));
  });

  it('has a static config filled by init containers that get no secret', async () => {
    const env = [...withPassword.env, { name: 'TITLE', value: 'a$$b$(POD_NAME)$c' }];
    const manifest = { env, static: { configFile: '/site/$(X).js' }, resources: { memory: '32Mi', cpu: '2' } };
    const app = await rollOut(await deploy({ manifest, variables: { PASSWORD } }));
    const { initContainers, containers } = namespace.get('Deployment', app.id).spec.template.spec;
    const [read, fill] = initContainers;
    expect([read.image, read.command[3], fill.image]).toEqual(['shop:1', '/site/$$(X).js', 'warren:test']);
    expect(JSON.parse(fill.env[0].value).TITLE).toBe('a$$$$b$$(POD_NAME)$$c');
    expect(JSON.stringify(initContainers)).not.toMatch(/PASSWORD|SERVICES|envFrom/);
    expect(containers[0].volumeMounts).toMatchObject([{ mountPath: '/site/$(X).js', subPath: 'filled' }]);
    expect(containers[0].resources.requests).toEqual({ cpu: '25m', memory: '32Mi' });
    const variables = { PUBLIC_A: 'x'.repeat(70_000), PUBLIC_B: 'x'.repeat(70_000) };
    await expect(on(app, rpc.changeApp, { variables })).rejects.toThrow('static.config_file');
  });
});

describe('the draft', () => {
  it('takes effect on Redeploy, while access changes at once', async () => {
    const app = await rollOut(await deploy({ variables: { A: '1', B: '1' } }));
    expect(await on(app, rpc.changeApp, { variables: { A: '1' } })).toMatchObject({ hasPendingChanges: false });
    const changed = await on(app, rpc.changeApp, { variables: { A: '2' }, unset: ['B'], access: 'Public' });
    expect([changed.hasPendingChanges, changed.revision, valueOf(changed, 'A')]).toEqual([true, 1, '2']);
    expect((await locate(app)).access).toBe('public');

    const redeployed = await on(app, rpc.redeployApp);
    const [before, after] = [await secretOf(app), await secretOf(redeployed)];
    expect([before.A, before.B, after.A, after.B, redeployed.hasPendingChanges]).toEqual([
      '1',
      '1',
      '2',
      undefined,
      false,
    ]);
  });

  it('refuses a change that could not be deployed, and one that names nothing', async () => {
    const app = await deploy({ manifest: withPassword, variables: { PASSWORD } });
    await expect(on(app, rpc.changeApp, { unset: ['PASSWORD'] })).rejects.toThrow('PASSWORD: Is required');
    await expect(on(app, rpc.changeApp, { unset: ['PASWORD'] })).rejects.toThrow('No user has set');
    await expect(on(app, rpc.changeApp, { variables: { 'A\0=x': '' } })).rejects.toThrow('not a valid name');
    expect(await outcomeOf(on(app, rpc.changeApp, { bind: ['nothing'] }))).toBe('NotFound');
  });

  it('never shows a secret, even under a manifest that no longer calls it one', async () => {
    const { name } = await deploy({ manifest: withPassword, variables: { PASSWORD } });
    const manifest = { env: [{ name: 'PASSWORD', buildtime: true }] };
    const { variables } = await admin.call(rpc.previewApp, platform.source({ name, manifest }));
    expect(variables).toContainEqual({
      name: 'PASSWORD',
      value: '***',
      source: 'user',
      secret: true,
      buildtime: false,
    });
  });

  it('keeps an add-on from being deleted until no revision that may serve has it', async () => {
    const addon = await platform.register('Sessions');
    const remove = () => outcomeOf(admin.call(rpc.deleteAddon, { addon: addon.id }));
    const app = await rollOut(await deploy({ addons: [addon.id] }));
    await on(app, rpc.changeApp, { unbind: ['Sessions'] });
    const unbound = await on(app, rpc.redeployApp);
    expect(await remove()).toBe('Conflict');
    await rollOut(unbound);
    expect(await remove()).toBe('done');
    expect(await outcomeOf(on(app, rpc.rollBackApp))).toBe('NotFound');
  });
});

describe("an app's key", () => {
  it('can only do inference, and goes with the app, as its values and objects do', async () => {
    const app = await rollOut(await deploy({ secrets: { PASSWORD } }));
    const holder = await platform.signIn(keyIn(await secretOf(app)));
    expect(holder.actor).toMatchObject({ keyId: app.keyId, scopes: ['ai-gateway:inference'] });

    await on(app, rpc.deleteApp);
    expect([await outcomeOf(holder.authenticate()), await outcomeOf(locate(app))]).toEqual([
      'Unauthenticated',
      'NotFound',
    ]);
    expect(await platform.installation.dump()).not.toContain(`${app.id}/`);
    await soon(() => expect(objectsOf(app)).toEqual([]));
    const { items } = await admin.call(rpc.listAuditEntries);
    expect(items.filter(({ subject }) => subject === app.name).map(({ action }) => action)).toEqual([
      ...['app.deleted', 'app.deployed', 'app.configured', 'app.created'],
    ]);
    expect((await deploy({ name: app.name })).id).not.toBe(app.id);
  });

  it.each([
    ['it is revoked', ({ keyId }) => admin.call(rpc.revokeKey, { keyId })],
    ['its user is removed', ({ makerId }) => admin.call(rpc.removeUser, { userId: makerId })],
    ['its user becomes a viewer', ({ makerId }) => admin.call(rpc.changeUser, { userId: makerId, role: 'viewer' })],
  ])('is replaced at the next deployment if %s', async (_, disable) => {
    const app = await deploy({}, await admin.newUser('user'));
    expect((await on(app, rpc.redeployApp)).keyId).toBe(app.keyId);
    await disable(app);
    const { actor } = await platform.signIn(keyIn(await secretOf(await on(app, rpc.redeployApp))));
    expect(actor).toMatchObject({ keyId: (await locate(app)).keyId, scopes: ['ai-gateway:inference'] });
  });
});

it('gives logs in order of time, after a given line, without secrets', async () => {
  const addon = await platform.register('Logged', 'p%40ss-of-the-addon');
  const secrets = { PASSWORD, PEM: 'first-line\r\nsecond-line' };
  const app = await rollOut(await deploy({ secrets, addons: [addon.id] }));
  const env = await secretOf(app);
  await rollOut(await on(app, rpc.redeployApp), crashing());
  const { connectionString, password } = JSON.parse(env.STRONGLY_SERVICES).addons[addon.id];
  const leaks = [
    JSON.stringify(PASSWORD),
    encodeURIComponent(PASSWORD),
    'second-line',
    keyIn(env),
    connectionString,
    password,
  ];
  namespace.printed.set(
    `${app.id}-pod-1`,
    `2027-01-01T00:00:01.5Z one\r\n2027-01-01T00:00:03Z ${addon.id} ${leaks.join(' ')}\n`,
  );
  namespace.printed.set(`${app.id}-pod-2`, '2027-01-01T01:00:01.75+01:00 two\n');
  const read = async (query?) => (await on(app, rpc.readAppLogs, query)).lines.map(({ text }) => text);
  const last = `${addon.id} "***" *** *** *** *** ***`;
  expect(await read()).toEqual(['one', 'two', last]);
  expect([
    await read({ since: '2027-01-01T00:00:01.5Z' }),
    await read({ tail: 1 }),
    await read({ revision: 2 }),
  ]).toEqual([['two', last], [last], ['two']]);
});

describe('a local run', () => {
  it("is handed the platform's variables and the plain stored ones, and that is audited", async () => {
    const { app } = await platform.runLocally({ manifest: withPassword });
    await on(app, rpc.changeApp, { variables: { MODE: 'stored', PASSWORD } });
    const run = await platform.runLocally({ name: app.name });
    expect(run).toMatchObject({ app: { id: app.id, state: 'local' }, withheld: ['PASSWORD'] });
    expect([run.variables, run.platform.POD_NAME]).toEqual([{ MODE: 'stored' }, undefined]);
    expect(JSON.parse(run.platform.STRONGLY_SERVICES).services.ai_gateway.base_url).toBe(
      `${ORIGIN}/apps/${app.id}/ai-gateway`,
    );
    expect((await platform.signIn(keyIn(run.platform))).actor.keyId).toBe(app.keyId);
    expect((await admin.call(rpc.listAuditEntries)).items[0]).toMatchObject({
      action: 'app.run-locally',
      subject: app.name,
    });
  });

  it('is the target while it holds its lease, and until it is replaced or ends', async () => {
    const { app, runId } = await platform.runLocally();
    const target = async () => (await locate(app)).target;
    expect(await target()).toMatchObject({ url: 'http://127.0.0.1:8080', isGuarded: true });
    await platform.installation.database.query(
      `UPDATE config.app_vitals SET lease_until = now() - interval '1 second'`,
    );
    expect(await locate(app)).toMatchObject({ state: 'stopped', target: null });
    await on(app, rpc.renewLocalRun, { runId });
    expect(await target()).not.toBeNull();

    const next = await platform.runLocally({ name: app.id, target: 'http://127.0.0.1:9090/' });
    expect(await outcomeOf(on(app, rpc.renewLocalRun, { runId }))).toBe('NotFound');
    await on(app, rpc.endLocalRun, { runId });
    expect(await target()).toMatchObject({ url: 'http://127.0.0.1:9090' });
    await on(app, rpc.endLocalRun, { runId: next.runId });
    expect(await target()).toBeNull();
  });

  it('cannot take the place of a deployed app, or of an address that the guard refuses', async () => {
    await expect(platform.runLocally({ name: (await deploy()).name })).rejects.toThrow('deployed on the cluster');
    await expect(platform.runLocally({ target: 'http://[::1]:8080' })).rejects.toThrow('WARREN_EGRESS_ALLOW');
    await expect(platform.runLocally({ target: 'http://user@127.0.0.1/path' })).rejects.toThrow(
      'only a host and a port',
    );
  });

  it('needs no cluster, which a deployment does', async () => {
    const { admin: alone, stop } = await platform.start({});
    expect(await alone.call(rpc.getAppPlatform)).toEqual({ hasCluster: false, registry: null });
    await expect(deploy({}, alone)).rejects.toThrow('warren app run');
    expect((await platform.runLocally({}, alone)).app.state).toBe('local');
    await stop();
  });
});

it('keeps to scopes and to the organisation', async () => {
  const app = await deploy();
  const [viewer, stranger] = [await admin.newUser('viewer'), await admin.newOrganisation()];
  const fields = { runId: crypto.randomUUID() };
  const reads = [rpc.getApp, rpc.listAppPods, rpc.readAppLogs];
  const writes = [rpc.changeApp, rpc.redeployApp, rpc.rollBackApp, rpc.deleteApp, rpc.renewLocalRun, rpc.endLocalRun];
  for (const contract of [...reads, ...writes]) {
    expect(await outcomeOf(on(app, contract, fields, viewer))).toBe(reads.includes(contract) ? 'done' : 'Forbidden');
    expect(await outcomeOf(on(app, contract, fields, stranger))).toBe('NotFound');
  }
  expect(await outcomeOf(platform.runLocally({}, viewer))).toBe('Forbidden');
  expect(await outcomeOf(deploy({ name: app.id }, stranger))).toBe('NotFound');
  expect((await stranger.call(rpc.listApps)).items).toEqual([]);
  const [addon, deployer] = [await platform.register('Guarded'), await admin.newKey({ scopes: ['apps:write'] })];
  await expect(on(app, rpc.changeApp, { bind: [addon.id] }, deployer)).rejects.toThrow('addons:write');
  expect(await outcomeOf(deploy({ addons: [addon.id] }, stranger))).toBe('NotFound');
});

it('makes one app of deployments that meet, and lists by name in pages', async () => {
  const owner = await admin.newOrganisation();
  const made = await Promise.all(['b', 'B', 'a', 'c'].map((name) => deploy({ name }, owner)));
  expect([made[0].id, made[0].revision + made[1].revision]).toEqual([made[1].id, 3]);
  const first = await owner.call(rpc.listApps, { limit: 2 });
  const second = await owner.call(rpc.listApps, { cursor: first.next });
  expect([...first.items, ...second.items].map(({ name }) => name.toLowerCase())).toEqual(['a', 'b', 'c']);
});

// Last, since the replica that the others share lacks the new key.
it('outlasts a rebuild and a change of the master key', async () => {
  const app = await rollOut(await deploy({ secrets: { PASSWORD } }));
  await platform.appOf('config').get(EventStore).rebuild();
  await platform.stop();
  const rotating = await platform.start({ WARREN_ENCRYPTION_KEY: 'new', WARREN_ENCRYPTION_KEY_PREVIOUS: MASTER_KEY });
  expect((await rotating.admin.call(rpc.rotateSecrets)).remaining).toBe(0);
  namespace.objects.delete(`Secret/${app.id}-1`);
  const after = await platform.start({ ...CLUSTER, WARREN_ENCRYPTION_KEY: 'new' });
  expect(await on(app, rpc.getApp, {}, after.admin)).toEqual(app);
  expect((await secretOf(app)).PASSWORD).toBe(PASSWORD);
});
