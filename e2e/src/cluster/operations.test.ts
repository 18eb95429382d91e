import { setTimeout as sleep } from 'node:timers/promises';
import { documented } from '../test-support/commands.ts';
import { awkwardPassword, deployWebhook, expectWebhookToRun } from '../test-support/deployed.ts';
import { startLoad } from './test-support/load.ts';
import { Namespace, patiently } from './test-support/namespace.ts';

let namespace;
beforeAll(async () => {
  namespace = await Namespace.create();
  await namespace.release();
});
afterAll(() => namespace?.remove());

describe('under steady webhook load', () => {
  it('an upgrade replaces every service, keeps the keys and the servers, and refuses no delivery', async () => {
    const pods = () => namespace.list('pods', '--selector', 'app.kubernetes.io/name=warren');
    const before = { secrets: await namespace.secrets(), uids: (await pods()).map(({ metadata }) => metadata.uid) };
    using load = await startLoad(namespace);
    await namespace.release({ logLevel: 'warn' });
    await load.expectOneRunEach();

    expect(load.refused()).toEqual([]);
    expect(await namespace.secrets()).toEqual(before.secrets);
    const kept = (await pods()).filter(({ metadata }) => before.uids.includes(metadata.uid));
    expect(kept.map(({ metadata }) => metadata.name)).toEqual(['warren-postgres-0', 'warren-rabbitmq-0']);
  });

  it("deleting PostgreSQL's pod loses no accepted delivery, and tells the others to try again", async () => {
    using load = await startLoad(namespace);
    await namespace.kubectl('delete', 'pod', 'warren-postgres-0');
    await namespace.settled();
    await load.expectOneRunEach();
    expect(load.refused().filter(({ status }) => status !== 503)).toEqual([]);
  });

  it("deleting RabbitMQ's pod loses none of the deliveries that are queued in it", async () => {
    using load = await startLoad(namespace);
    const { replicas } = (await namespace.get('deployment', 'warren-executor')).spec;
    await namespace.kubectl('scale', 'deployment', 'warren-executor', '--replicas', '0');
    await namespace.settled();
    await load.acceptMore();
    // The outbox forgets what the broker has confirmed, so these are nowhere else.
    await patiently(async () => {
      const queues = await namespace.kubectl(
        'exec',
        'warren-rabbitmq-0',
        '--',
        'rabbitmqctl',
        'list_queues',
        'name',
        'messages',
      );
      expect(Number(/executor\.trigger\.fired\.v1\s+(\d+)/.exec(queues)?.[1])).toBeGreaterThan(20);
    });
    await namespace.kubectl('delete', 'pod', 'warren-rabbitmq-0');
    await namespace.kubectl('scale', 'deployment', 'warren-executor', '--replicas', String(replicas));
    await namespace.settled();
    await load.expectOneRunEach();
    expect(load.refused()).toEqual([]);
  });

  it('taking RabbitMQ away refuses and loses no delivery, however long it stays away', async () => {
    using load = await startLoad(namespace);
    await namespace.kubectl('scale', 'statefulset', 'warren-rabbitmq', '--replicas', '0');
    await namespace.kubectl('wait', '--for', 'delete', 'pod/warren-rabbitmq-0', '--timeout', '3m');
    // Longer than a failing readiness probe takes to remove a pod from its Service.
    await sleep(15_000);
    await namespace.settled();
    await load.acceptMore();
    await namespace.kubectl('scale', 'statefulset', 'warren-rabbitmq', '--replicas', '1');
    await namespace.settled();
    await load.expectOneRunEach();
    expect(load.refused()).toEqual([]);
  });
});

it('takes supplied keys and passwords of any characters in place of the generated ones', async () => {
  const webhook = await deployWebhook(await namespace.connect());
  const [adminKey, encryptionKey] = ['my admin key', awkwardPassword('master')];
  await expect(namespace.release({ encryptionKey })).rejects.toThrow('set previousEncryptionKey to the present one');

  const generated = await namespace.secrets();
  const [superuser, executor, broker] = ['superuser', 'executor', 'broker'].map(awkwardPassword);
  await namespace.release({
    adminKey,
    encryptionKey,
    previousEncryptionKey: generated['encryption-key'],
    postgres: { password: superuser, servicePasswords: { executor } },
    rabbitmq: { password: broker },
  });
  expect(await namespace.secrets()).toEqual({
    ...generated,
    'admin-key': adminKey,
    'encryption-key': encryptionKey,
    'previous-encryption-key': generated['encryption-key'],
    'postgres-password': superuser,
    'postgres-executor-password': executor,
    'rabbitmq-password': broker,
  });
  const warren = await namespace.connect();
  await expectWebhookToRun(warren, webhook);
  const psql = ['env', `PGPASSWORD=${superuser}`, 'psql', '--host', 'warren-postgres', '-Atc', 'SELECT user'];
  expect(await namespace.kubectl('exec', 'warren-postgres-0', '--', ...psql)).toBe('postgres\n');
  expect((await warren.api('POST', '/secrets/rotate')).status).toBe(200);
});

it('is backed up, and restored in another namespace, by the commands in the manual', async () => {
  const original = await namespace.connect();
  const webhook = await deployWebhook(original);
  const runId = await expectWebhookToRun(original, webhook);
  await namespace.script(documented('backups.md', 'Back up on Kubernetes'));

  const old = namespace;
  namespace = await Namespace.create();
  await old.script(`cp warren.dump encryption-key '${namespace.folder}'`).finally(() => old.remove());
  await namespace.script(documented('backups.md', 'Restore on Kubernetes'));
  const restored = await namespace.connect();
  expect(await restored.waitForRun(runId)).toMatchObject({ status: 'succeeded' });
  await expectWebhookToRun(restored, webhook);
});
