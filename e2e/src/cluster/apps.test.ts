import { cpSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { CLI_ENTRY } from '@warren/testing';
import { ROOT, run } from '../test-support/commands.ts';
import { expectGatewayToAnswer } from '../test-support/inference.ts';
import { Namespace, patiently } from './test-support/namespace.ts';

const { WARREN_TEST_REGISTRY, WARREN_TEST_NODE_IMAGE, WARREN_TEST_BUILDER } = process.env;
const REGISTRY = WARREN_TEST_REGISTRY || 'localhost:5000';
const DOLLARS = 'a$$b$(POD_NAME)$c';
const TITLE = `</script>${DOLLARS}`;
const SIGNING_KEY = crypto.randomUUID();

let namespace, warren, adminKey, addon, board, site;

async function ask(method, route, body?) {
  const reply = await warren.api(method, route, body);
  if (reply.status >= 300) throw new Error(`${method} ${route} was answered with ${reply.status}: ${reply.text}`);
  return reply.body;
}

function cli(...args) {
  const env = { ...process.env, WARREN_URL: warren.url, WARREN_API_KEY: adminKey, SIGNING_KEY };
  return run(process.execPath, [CLI_ENTRY, 'app', ...args], { cwd: namespace.folder, env });
}

async function deployExample(name, ...args) {
  const base = WARREN_TEST_NODE_IMAGE ? ['--set', `NODE_IMAGE=${WARREN_TEST_NODE_IMAGE}`] : [];
  const builder = WARREN_TEST_BUILDER ? ['--builder', WARREN_TEST_BUILDER] : [];
  await cli('deploy', name, '--secret', 'SIGNING_KEY', ...base, ...builder, ...args);
  return ask('GET', `/apps/${name}`);
}

async function visit(app, route, { headers = {}, ...options } = {}) {
  const authorised = { ...options, headers: { 'x-api-key': adminKey, ...headers } };
  const response = await fetch(`${warren.url}/api/proxy/${app.id}${route}`, authorised);
  const text = await response.text();
  if (!response.ok) throw new Error(`${route} was answered with ${response.status}: ${text}`);
  return text;
}
const post = async (route, body) => JSON.parse(await visit(board, route, { method: 'POST', body }));

async function siteConfig() {
  const window = {};
  runInNewContext(await visit(site, '/config.js'), { window });
  return window.__APP_CONFIG__;
}

/** Resolves to what went wrong for a visitor who never left the app alone while `work` ran. */
async function failuresDuring(app, work) {
  const failures = [];
  let isOver = false;
  async function keepVisiting() {
    while (!isOver) await Promise.all([visit(app, '/').catch(({ message }) => failures.push(message)), sleep(50)]);
  }
  await Promise.all([keepVisiting(), work().finally(() => (isOver = true))]);
  return failures;
}

const there = () => ['--namespace', namespace.appsName];
const listed = (kinds, ...args) => namespace.list(kinds, ...there(), ...args);
const objectsOf = ({ id }, kinds) => listed(kinds, '--selector', `warren.dev/app=${id}`);
const inBoard = (...command) => namespace.kubectl('exec', ...there(), `deployment/${board.id}`, '--', ...command);

/** Calls a method of an AMQP channel from the app's pod, with the app's own connection string. */
async function onChannel(method, queue) {
  const script = `
    const { addons } = JSON.parse(process.env.STRONGLY_SERVICES);
    const connection = await (await import('amqplib')).connect(addons['${addon.id}'].connectionString);
    const channel = await connection.createChannel();
    console.log(JSON.stringify(await channel.${method}('${queue}')));
    await connection.close();`;
  return JSON.parse(await inBoard('node', '--input-type=module', '--eval', script));
}

const addonBecomes = (status) =>
  patiently(async () => expect(await ask('GET', `/addons/${addon.id}`)).toMatchObject({ status }));

beforeAll(async () => {
  namespace = await Namespace.create();
  await namespace.release({ egressAllow: ['warren-api'], apps: { registry: REGISTRY, podSecurity: 'restricted' } });
  warren = await namespace.connect();
  adminKey = (await namespace.secrets())['admin-key'];
  addon = await ask('POST', '/addons', { label: 'Task Queue' });
  await expectGatewayToAnswer(warren, 'http://warren-api');

  const copy = (from, to) => cpSync(path.join(ROOT, from), path.join(namespace.folder, to), { recursive: true });
  copy('examples/apps', '.');
  // So that the build needs no network.
  copy('node_modules/amqplib', 'task-board/node_modules/amqplib');
  [board, site] = await Promise.all([
    deployExample('task-board', '--addon', 'Task Queue', '--set', `GREETING=${DOLLARS}`),
    deployExample('static-site', '--set', `REACT_APP_TITLE=${TITLE}`),
  ]);
});
afterAll(() => namespace?.remove());

describe('an app that `warren app deploy` has built and pushed', () => {
  it("is reached through the proxy, with the viewer's headers and its variables as they were given", async () => {
    const seen = JSON.parse(await visit(board, '/api/visit', { headers: { 'x-auth-user-id': 'forged' } }));
    const [[{ metadata, spec, status }], me] = [await objectsOf(board, 'pods'), await ask('GET', '/me')];
    expect(spec.containers[0].image).toMatch(`${REGISTRY}/task-board:`);
    expect(seen).toEqual({
      greeting: DOLLARS,
      app: { id: board.id, name: 'task-board', environment: 'production', url: `${warren.url}/api/proxy/${board.id}` },
      pod: { name: metadata.name, namespace: namespace.appsName, ip: status.podIP },
      viewer: {
        'x-auth-user-id': me.userId,
        'x-auth-user-email': me.email,
        'x-auth-user-name': expect.stringMatching(/./),
        'x-auth-app-role': 'admin',
        'x-auth-platform-role': 'admin',
        'x-auth-authenticated': 'true',
      },
    });
    expect((await fetch(`${board.url}/api/visit`)).status).toBe(401);
    expect(await cli('logs', 'task-board')).toContain('Listening on port 8080');
  });

  it('calls the AI gateway with a key of its own', async () => {
    expect(await post('/api/ask', 'three')).toEqual({ model: 'echo', answer: 'You said three' });
    await patiently(async () => {
      const { items } = await ask('GET', `/usage?groupBy=key&key=${board.keyId}`);
      expect(items).toMatchObject([{ keyId: board.keyId, requests: 1 }]);
    });
  });

  it('gets its secrets through the Secret alone, and neither a token nor service links', async () => {
    const env = JSON.parse(await inBoard('node', '--print', 'JSON.stringify(process.env)'));
    const { addons, services } = JSON.parse(env.STRONGLY_SERVICES);
    expect(env.SIGNING_KEY).toBe(SIGNING_KEY);
    const elsewhere = JSON.stringify(await listed('all,configmaps,events'));
    const secrets = [SIGNING_KEY, addons[addon.id].password, services.ai_gateway.api_key];
    expect(secrets.filter((secret) => elsewhere.includes(secret))).toEqual([]);
    expect(Object.keys(env).filter((name) => name.endsWith('_SERVICE_HOST'))).toEqual(['KUBERNETES_SERVICE_HOST']);
    expect(await inBoard('cat', '/proc/mounts')).not.toContain('serviceaccount');
    const managers = (await objectsOf(board, 'deployments,services,secrets')).map(
      ({ metadata }) => metadata.labels['app.kubernetes.io/managed-by'],
    );
    expect(managers).toEqual(['warren', 'warren', 'warren']);
  });

  it('has its static config filled in, without a secret', async () => {
    expect(await siteConfig()).toMatchObject({ REACT_APP_TITLE: TITLE, STRONGLY_URL: site.url });
    expect(await visit(site, '/config.js')).not.toMatch(new RegExp(`</script>|${SIGNING_KEY}|wrn_`));
  });
});

// Side by side, since each mostly waits for pods.
describe('over time', () => {
  it.concurrent('a change waits for Redeploy, a failed one is rolled back, and none drops a request', async () => {
    const title = async () => (await siteConfig()).REACT_APP_TITLE;
    const crashSoon = 'NODE_OPTIONS=--import=data:text/javascript,setTimeout(()=>process.exit(3),1000)';
    const failures = await failuresDuring(site, async () => {
      await cli('set', 'static-site', 'REACT_APP_TITLE=Second');
      expect(await title()).toBe(TITLE);
      await cli('redeploy', 'static-site');
      await patiently(async () => expect(await title()).toBe('Second'));

      await expect(cli('set', 'static-site', crashSoon, '--redeploy')).rejects.toThrow(
        /Revision 3 .* failed: The container app exited with code 3[^]*Revision 2 is still serving/,
      );
      await expect(cli('deploy', 'static-site', '--image', `${REGISTRY}/missing:1`)).rejects.toThrow(
        /Revision 4 .* failed: ImagePullBackOff[^]*Revision 2 is still serving/,
      );
      expect(await title()).toBe('Second');
      // Its next pod needs the Secret of its own revision.
      expect((await objectsOf(site, 'secrets')).map(({ metadata }) => metadata.name)).toContain(`${site.id}-2`);

      await cli('rollback', 'static-site', '1');
      await patiently(async () =>
        expect(await objectsOf(site, 'pods,secrets')).toMatchObject(
          Array(2).fill({ metadata: { labels: { 'warren.dev/revision': '5' } } }),
        ),
      );
    });
    expect(failures).toEqual([]);
    expect(await title()).toBe(TITLE);
  });

  it.concurrent(
    'an add-on takes messages, gets a deleted queue back, and keeps its volume while it is stopped',
    async () => {
      await addonBecomes('running');
      expect(await post('/api/tasks', 'one')).toEqual({ addon: addon.id, queue: 'tasks', waiting: 1 });
      const { name } = await ask('POST', `/addons/${addon.id}/backups`);
      await onChannel('deleteQueue', 'tasks');
      await expect(onChannel('checkQueue', 'tasks')).rejects.toThrow('NOT_FOUND');
      await ask('POST', `/addons/${addon.id}/backups/${name}/restore`);
      await patiently(async () => expect(await onChannel('checkQueue', 'tasks')).toMatchObject({ messageCount: 0 }));

      await post('/api/tasks', 'two');
      await ask('POST', `/addons/${addon.id}/stop`);
      await addonBecomes('stopped');
      await ask('POST', `/addons/${addon.id}/start`);
      await addonBecomes('running');
      await patiently(async () => expect(await onChannel('checkQueue', 'tasks')).toMatchObject({ messageCount: 1 }));

      await patiently(async () => {
        const { cpu, memory, disk, queues } = await ask('GET', `/addons/${addon.id}/metrics`);
        expect(queues).toMatchObject({ count: 1, messages: 1 });
        for (const figure of [cpu.usedCores, memory.usedBytes, disk.freeBytes]) expect(figure).toBeGreaterThan(0);
      });
    },
  );

  it.concurrent("someone's edit is undone, and no object is made anew for it", async () => {
    const uids = async () => (await objectsOf(board, 'deployments,services,pods')).map(({ metadata }) => metadata.uid);
    const patch = (kind, spec) =>
      namespace.kubectl('patch', kind, board.id, ...there(), '--patch', JSON.stringify({ spec }));
    const before = await uids();
    // The first adds a field, and the second takes over one of Warren's.
    await patch('service', { sessionAffinity: 'ClientIP' });
    await patch('deployment', { paused: true });
    await patiently(async () => expect((await objectsOf(board, 'deployments'))[0].spec.paused).toBeUndefined());
    expect(await uids()).toEqual(before);
  });
});

// Last, since it deletes what the others share.
it('deletes an app, and only then its add-on with the volume', async () => {
  expect((await warren.api('DELETE', `/addons/${addon.id}`)).status).toBe(409);
  await ask('DELETE', `/apps/${board.id}`);
  await ask('DELETE', `/addons/${addon.id}`);
  await patiently(async () => {
    const left = await listed('deployments,statefulsets,services,secrets,persistentvolumeclaims');
    expect(left.map(({ metadata }) => metadata.name)).toEqual([site.id, site.id, `${site.id}-5`]);
  });
});
