import { createHmac, randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { brokerUrl, describeWithBroker, eventually, startHttpServer } from '@warren/testing';
import { startOpenAi } from '@warren/testing/peers/ai';
import amqp from 'amqplib';
import { connectedTerminal } from '../cli/test-support/connected.ts';

const EXAMPLE = fileURLToPath(new URL('../../../examples/apps/task-board', import.meta.url));
const PRINT_ENV = [process.execPath, '-e', 'console.log(JSON.stringify(process.env)); process.exit(7)'];

let stack, terminal;
connectedTerminal((made) => ({ stack, terminal } = made));

const stateOf = async (name) => (await stack.api('GET', `/apps/${name}`)).body.state;
const printed = (launched, pattern) => eventually(() => expect(launched.printed.stdout).toMatch(pattern));

it('gives the command its variables and none of the keys of the CLI, and passes on its exit code', async () => {
  terminal.write({
    'plain/strongly.manifest.yaml':
      'env: [{ name: DOLLARS, value: "a$$b$(POD_NAME)$c" }, { name: TOKEN, secret: true }]',
    'plain/.env': 'A=1',
  });
  const run = (...args) => terminal.warren(['app', 'run', 'plain', ...args, '--', ...PRINT_ENV, '--', '--json']);
  const first = await run('--set', 'TOKEN=hunter2');
  const { id, url, state } = (await stack.api('GET', '/apps/plain')).body;
  expect([first.code, state]).toEqual([7, 'stopped']);
  expect(JSON.parse(first.stdout)).toMatchObject({
    ...{ A: '1', DOLLARS: 'a$$b$(POD_NAME)$c', TOKEN: 'hunter2', PORT: expect.stringMatching(/^\d+$/) },
    ...{ STRONGLY_APP_ID: id, STRONGLY_URL: url, APP_NAME: 'plain', ENVIRONMENT: 'development', POD_IP: '127.0.0.1' },
  });
  expect(first.stdout).not.toContain(stack.adminKey);

  await terminal.json(['app', 'set', 'plain', 'LEVEL=debug', 'GONE=1', '--secret-file', 'TOKEN=-'], {
    stdin: 'hunter3',
  });
  await terminal.json(['app', 'unset', id, 'GONE']);
  const [second, status] = await Promise.all([run(), terminal.warren(['app', 'status', 'plain'])]);
  expect(JSON.parse(second.stdout).LEVEL).toBe('debug');
  expect(second.stdout).not.toMatch(/hunter|GONE/);
  expect(second.stderr).toContain('Give it with --secret TOKEN');
  expect(status.stdout).toMatch(/^TOKEN +user +secret +\*\*\*$/m);

  expect(await terminal.json(['app', 'delete', 'plain'])).toEqual({ id, name: 'plain', deleted: true });
  expect((await terminal.json(['app', 'list'])).items).not.toContainEqual(expect.objectContaining({ id }));
}, 60_000);

it('says what stops it: a taken port, a missing program, or no cluster to deploy to', async () => {
  const other = await startHttpServer();
  terminal.write({ 'stuck/strongly.manifest.yaml': '' });
  const replies = await Promise.all([
    terminal.warren(['app', 'run', 'stuck', '--port', new URL(other.url).port, '--', 'true']),
    terminal.warren(['app', 'run', 'stuck', '--', './absent']),
    terminal.warren(['app', 'deploy', 'stuck']),
  ]);
  await other.close();
  expect(replies).toMatchObject(
    ['address already in use', 'Cannot start ./absent: no such file', 'has no cluster'].map((text) => ({
      code: 1,
      stderr: expect.stringContaining(text),
    })),
  );
  expect(await stateOf('stuck')).toBe('stopped');
});

it.each([
  ['SIGTERM', 143],
  ['SIGKILL', null],
])('takes the server behind a shell with it on %s', async (signal, code) => {
  terminal.write({ [`${signal}/serve.js`]: "console.log('up'); setTimeout(() => undefined, 60_000)" });
  const launched = terminal.launch(['app', 'run', signal, '--', 'sh', '-c', '"$0" serve.js; true', process.execPath]);
  await printed(launched, /up/);
  expect(await stateOf(signal)).toBe('local');
  launched.child.kill(signal);
  // The pipes close only when all that hold them have ended.
  expect(await launched.ended).toMatchObject({ code });
});

describeWithBroker('the example app', () => {
  it('publishes to its add-on, calls the gateway and knows its viewer, behind the proxy', async () => {
    await using cleanup = new AsyncDisposableStack();
    const model = cleanup.adopt(await startOpenAi(), (server) => server.close());
    const channel = await cleanup.adopt(await amqp.connect(brokerUrl()), (broker) => broker.close()).createChannel();
    const queue = `tasks-${randomUUID()}`;
    cleanup.defer(() => channel.deleteQueue(queue));
    await stack.api('PUT', '/llm-configs/main', { provider: 'openai', model: 'small', baseUrl: model.baseUrl });
    const addon = (await stack.api('POST', '/addons', { label: 'Tasks', connectionString: brokerUrl() })).body;

    const args = [
      '--addon',
      'Tasks',
      '--set',
      `QUEUE=${queue}`,
      '--secret',
      'SIGNING_KEY',
      '--',
      process.execPath,
      'server.js',
    ];
    const launched = terminal.launch(['app', 'run', EXAMPLE, ...args], { env: { SIGNING_KEY: 'hunter2' } });
    await printed(launched, /Listening/);
    const { url } = (await stack.api('GET', '/apps/task-board')).body;
    const headers = { 'x-api-key': stack.adminKey };
    const call = async (route, body?) =>
      (await fetch(`${url}/api/${route}`, { method: body ? 'POST' : 'GET', headers, body })).json();

    expect(await call('visit')).toMatchObject({
      viewer: { 'x-auth-authenticated': 'true', 'x-auth-app-role': 'admin' },
    });
    expect(await call('ask', 'Anyone?')).toEqual({ model: 'main', answer: 'Hello there.' });
    expect(await call('tasks', 'Water')).toEqual({ addon: addon.id, queue, waiting: 1 });
    const { content, properties } = await channel.get(queue);
    const signature = createHmac('sha256', 'hunter2').update('Water').digest('hex');
    expect([content.toString(), properties.headers]).toEqual(['Water', { 'x-signature': signature }]);

    expect(await terminal.json(['app', 'unbind', 'task-board', 'Tasks'])).toMatchObject({ addons: [] });
    await stack.api('DELETE', '/apps/task-board');
    expect(await launched.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('the app was deleted') });
  }, 60_000);
});
