import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseEnv } from 'node:util';
import { eventually, freePort, neutralEnv, stackClient } from '@warren/testing';
import { documented, ROOT, run, runScript } from '../test-support/commands.ts';
import { awkwardPassword, deployWebhook, expectWebhookToRun, images } from '../test-support/deployed.ts';
import { expectGatewayToAnswer } from '../test-support/inference.ts';
import { expectWorkerToServe } from '../test-support/worker.ts';

const SERVICES = ['ai-gateway', 'api', 'config', 'executor', 'postgres', 'rabbitmq', 'scheduler', 'trigger-ingress'];

let folder, env, composeCommand, warren;

const script = (text, variables = env) =>
  runScript(text.replaceAll('docker compose', composeCommand), { cwd: folder, env: variables });

async function containers() {
  const inspected = JSON.parse(await script('docker inspect $(docker compose ps --quiet)'));
  return Object.fromEntries(inspected.map((each) => [each.Config.Labels['com.docker.compose.service'], each]));
}

function healthy() {
  const wanted = Object.fromEntries(SERVICES.map((name) => [name, { State: { Health: { Status: 'healthy' } } }]));
  return eventually(async () => expect(await containers()).toMatchObject(wanted), {
    timeoutMs: 240_000,
    everyMs: 3000,
  });
}

beforeAll(async () => {
  composeCommand = await run('docker', ['compose', 'version']).then(
    () => 'docker compose',
    () => 'docker-compose',
  );
  folder = mkdtempSync(path.join(tmpdir(), 'warren-compose-'));
  copyFileSync(path.join(ROOT, 'docker-compose.yml'), path.join(folder, 'docker-compose.yml'));
  env = {
    ...neutralEnv(),
    // Set here, so that the test never ends in removing a project that the caller's variables name.
    COMPOSE_FILE: 'docker-compose.yml',
    COMPOSE_PROJECT_NAME: path.basename(folder).toLowerCase(),
    WARREN_PORT: String(await freePort()),
    WARREN_EGRESS_ALLOW: 'api',
    WARREN_IMAGE: images.warren,
    POSTGRES_IMAGE: images.postgres,
    RABBITMQ_IMAGE: images.rabbitmq,
    POSTGRES_PASSWORD: awkwardPassword('postgres'),
    // RabbitMQ misreads a default password that is not ASCII.
    RABBITMQ_PASSWORD: awkwardPassword('rabbitmq').replace(/[^ -~]/g, '~'),
  };
  await script(documented('compose.md', 'Install'));
  await healthy();
  const url = `http://127.0.0.1:${env.WARREN_PORT}`;
  warren = { url, ...stackClient(url, parseEnv(readFileSync(path.join(folder, '.env'), 'utf8')).WARREN_ADMIN_KEY) };
});
afterAll(async () => {
  await script('docker compose down --volumes');
  rmSync(folder, { recursive: true });
});

it('runs a signed webhook', () => expectWebhookToRun(warren));

it('answers through the AI gateway', () => expectGatewayToAnswer(warren, 'http://api:3000'));

it('hands a step to a worker', () =>
  expectWorkerToServe(warren, 'rabbitmq', async (command, input) =>
    run('docker', ['exec', '--interactive', (await containers()).api.Id, ...command], { env, input }),
  ));

it('publishes one port, on loopback', async () => {
  const bindings = Object.values(await containers()).flatMap(({ HostConfig }) =>
    Object.values(HostConfig.PortBindings ?? {}),
  );
  expect(bindings).toEqual([[{ HostIp: '127.0.0.1', HostPort: env.WARREN_PORT }]]);
});

it.each(['POSTGRES_PASSWORD', 'RABBITMQ_PASSWORD', 'WARREN_ADMIN_KEY', 'WARREN_ENCRYPTION_KEY'])(
  'has no built-in %s',
  (name) => expect(script('docker compose config', { ...env, [name]: '' })).rejects.toThrow('Set it in .env'),
);

it('keeps its data when its containers are replaced, and is restored by the commands in the manual', async () => {
  const webhook = await deployWebhook(warren);
  const runId = await expectWebhookToRun(warren, webhook);
  await script('docker compose down && docker compose up --detach');
  await healthy();
  await script(documented('backups.md', 'Back up with Compose'));

  await script('docker compose down --volumes');
  await script(documented('backups.md', 'Restore with Compose'));
  await healthy();
  expect(await warren.waitForRun(runId)).toMatchObject({ status: 'succeeded' });
  await expectWebhookToRun(warren, webhook);
});
