import { chmodSync, existsSync } from 'node:fs';
import { startHttpServer } from '@warren/testing';
import { Terminal } from '../cli/test-support/terminal.ts';

// The builders and the server are stand-ins here. The cluster suite deploys with real ones.

const ID = 'app-abcdefghijkl';
const UUID = '01900000-0000-7000-8000-000000000000';
const AT = '2030-01-31T12:00:00.000Z';

const revision = (number, state, cause = null) => ({
  number,
  state,
  cause,
  image: 'i',
  restores: null,
  createdAt: AT,
  createdBy: null,
});
const variable = (name, value, more = {}) => ({
  name,
  value,
  source: 'manifest',
  secret: false,
  buildtime: true,
  ...more,
});
const app = (newest, more = {}) => ({
  ...{ id: ID, name: 'My Shop', state: 'running', access: 'members', url: 'u', viewUrl: 'v', image: 'i', cause: null },
  ...{ makerId: UUID, keyId: UUID, createdAt: AT, updatedAt: AT, hasPendingChanges: false, replicas: 1 },
  ...{ addons: [], variables: [], warnings: [], revision: 2, liveRevision: 1 },
  revisions: [newest, revision(1, 'live')],
  ...more,
});

/** It logs its arguments, and fails at the step that FAILING names. */
const builder = (name) => `#!/bin/sh
printf '%s\\0' ${name} "$@" "key=$WARREN_API_KEY" END >> calls
case " $FAILING " in *" ${name}:$1 "*) echo 'no luck' >&2; exit 125; esac
`;

let terminal, server, replies;
beforeEach(async () => {
  replies = {
    'GET /app-platform': [{ hasCluster: true, registry: 'registry.example.com/apps' }],
    'POST /apps/preview': [{ variables: [], warnings: [] }],
    'POST /apps': [app(revision(2, 'deploying'))],
    [`GET /apps/${ID}`]: [app(revision(2, 'live'))],
  };
  server = await startHttpServer(({ method, url }, response) => {
    const queue = replies[`${method} ${url.replace(/^\/api\/v1|\?.*/g, '')}`] ?? [404];
    const reply = queue.length > 1 ? queue.shift() : queue[0];
    response.writeHead(typeof reply === 'number' ? reply : 200).end(JSON.stringify(reply));
  });
  terminal = new Terminal({ WARREN_URL: server.url, WARREN_API_KEY: 'admin' });
  terminal.write({
    'shop/strongly.manifest.yaml': 'name: My Shop\nenv: [{ name: TOKEN, secret: true, required: true }]',
    'shop/Dockerfile': 'FROM scratch',
    'bin/docker': builder('docker'),
    'bin/buildah': builder('buildah'),
  });
  for (const name of ['docker', 'buildah']) chmodSync(terminal.path(`bin/${name}`), 0o755);
});
afterEach(() => Promise.all([terminal.close(), server.close()]));

const deploy = (args = [], env = {}) =>
  terminal.warren(['app', 'deploy', 'shop', ...args], {
    env: { PATH: terminal.path('bin'), TOKEN: 'hunter2', ...env },
  });
const calls = () =>
  terminal
    .read('calls')
    .split('\0END\0')
    .slice(0, -1)
    .map((call) => call.split('\0'));
const deployments = () =>
  server.requests.filter(({ url }) => url === '/api/v1/apps').map(({ body }) => JSON.parse(body));

it('builds with the first builder that works, gives it no secret, and waits through an outage', async () => {
  terminal.write({ 'shop/.env': 'TOKEN=hunter3' });
  const variables = [
    variable('TITLE', 'a "b"; $(touch c)\nd'),
    variable('LEVEL', 'info', { buildtime: false }),
    variable('TOKEN', '***', { secret: true, source: '.env' }),
  ];
  replies['POST /apps/preview'] = [{ variables, warnings: ['From the server.'] }];
  replies[`GET /apps/${ID}`].unshift(app(revision(2, 'deploying')), 503);
  const args = ['--secret', 'TOKEN', '--set', 'LEVEL=info', '--addon', 'Tasks', '--build-option=--no-cache'];
  const { code, stdout, stderr } = await deploy(args, { FAILING: 'docker:info' });

  expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringContaining('Deployed My Shop, revision 2') });
  expect(stderr).toMatch(/From the server\.[^]*TOKEN, into the image\. List \.env in \.dockerignore/);
  const [{ image, ...sent }] = deployments();
  expect(image).toMatch(/^registry\.example\.com\/apps\/my-shop:\d{14}-\w{8}$/);
  expect(sent).toMatchObject({
    variables: { LEVEL: 'info' },
    secrets: { TOKEN: 'hunter2' },
    dotenv: { TOKEN: 'hunter3' },
    addons: ['Tasks'],
  });
  const [folder, file] = [terminal.path('shop'), terminal.path('shop/Dockerfile')];
  expect(calls()).toEqual([
    ['docker', 'info', 'key='],
    ['buildah', 'info', 'key='],
    [
      'buildah',
      'build',
      '--tag',
      image,
      '--file',
      file,
      '--build-arg',
      `TITLE=${variables[0].value}`,
      '--no-cache',
      folder,
      'key=',
    ],
    ['buildah', 'push', image, 'key='],
  ]);
});

it('builds nothing while a required value is missing, unless the server may have it', async () => {
  expect(await deploy()).toMatchObject({ code: 1, stderr: expect.stringContaining('TOKEN: Is required') });
  replies['GET /apps/My%20Shop'] = [
    app(revision(2, 'live'), { variables: [variable('TOKEN', '***', { source: 'user' })] }),
  ];
  expect(await deploy(['--image', 'a.io/shop:1', '--no-wait'])).toMatchObject({ code: 0 });
  expect(deployments()).toMatchObject([{ image: 'a.io/shop:1' }]);
  expect(existsSync(terminal.path('calls'))).toBe(false);
});

it('deploys nothing if the push fails, and gives what the builder said', async () => {
  const args = ['--secret', 'TOKEN', '--builder', 'docker', '--registry', 'localhost:5000', '--json'];
  const { code, stderr } = await deploy(args, { FAILING: 'docker:push' });
  expect(code).toBe(1);
  expect(JSON.parse(stderr).error.detail).toMatch(/`docker push` failed with exit code 125[^]*no luck/);
  expect(calls().at(-1)[2]).toMatch(/^localhost:5000\/my-shop:/);
  expect(deployments()).toEqual([]);
});

it('says why a rollout failed, with its last lines and what still serves', async () => {
  replies[`POST /apps/${ID}/rollback`] = [app(revision(2, 'deploying'))];
  replies[`GET /apps/${ID}`] = [app(revision(2, 'failed', 'It exited with code 1.'))];
  replies[`GET /apps/${ID}/logs`] = [{ lines: [{ at: AT, pod: 'p', text: 'Cannot find module' }] }];
  expect(await terminal.warren(['app', 'rollback', ID, '1'])).toMatchObject({
    code: 1,
    stderr:
      'warren: Revision 2 of My Shop failed: It exited with code 1.\n  | Cannot find module\nRevision 1 is still serving.\n',
  });
  expect(server.requests[0].body).toBe('{"revision":1}');
});

it('exits with 3 when the wait runs out', async () => {
  replies[`POST /apps/${ID}/redeploy`] = replies[`GET /apps/${ID}`] = [app(revision(2, 'deploying'))];
  const reply = await terminal.warren(['app', 'redeploy', ID, '--timeout', '0.2']);
  expect(reply).toMatchObject({ code: 3, stderr: expect.stringContaining('The rollout goes on') });
});

it('follows the logs from the last line that it has', async () => {
  replies[`GET /apps/${ID}/logs`] = [{ lines: [{ at: AT, pod: 'p', text: 'one' }] }, 404];
  expect(await terminal.warren(['app', 'logs', ID, '--follow'])).toMatchObject({ stdout: `${AT} p one\n` });
  expect(new URL(server.requests[1].url, server.url).searchParams.get('since')).toBe(AT);
});
