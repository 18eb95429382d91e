import { createDatabase, eventually } from '@warren/testing';
import { describeWithOwnRabbitmq, startOwnRabbitmq } from '@warren/testing/peers/rabbitmq';
import pg from 'pg';
import { connectedTerminal } from '../cli/test-support/connected.ts';

let stack, terminal;
connectedTerminal((given) => ({ stack, terminal } = given));

it('registers a database from standard input, and a workflow names it', async () => {
  const database = await createDatabase();
  try {
    const url = new URL(database.url);
    // A server that asks for no password ignores this one.
    url.password ||= 'never-to-be-shown';
    const { id } = await terminal.json(['addon', 'register', 'Orders / EU'], { stdin: `\uFEFF${url.href}\r\n` });
    const shown = await terminal.warren(['addon', 'connection', 'orders / eu']);
    expect(shown).toMatchObject({ stderr: '', stdout: expect.stringContaining(`${url.username}:***@${url.host}`) });

    const nodes = [{ id: 'db', type: 'postgres', config: { addon: 'Orders / EU', query: 'SELECT 6 * 7 AS answer' } }];
    const workflow = await stack.deploy({ name: 'ask', trigger: { type: 'manual' }, nodes });
    const run = async () =>
      stack.waitForRun((await stack.api('POST', `/workflows/${workflow.id}/runs`, {})).body.runId);
    expect((await run()).nodes.db.output.rows).toEqual([{ answer: 42 }]);
    expect(await terminal.json(['addon', 'delete', id])).toEqual({ id, deleted: true });
    expect((await run()).error.code).toBe('MissingAddon');
    expect(stack.logs()).not.toContain(`:${url.password}@`);
  } finally {
    await database.drop();
  }
});

it('says what to do instead of provisioning without a cluster', async () => {
  const { code, stderr } = await terminal.warren(['addon', 'create', 'Tasks', '--version', '3.13']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('Register an existing server')]);
});

describeWithOwnRabbitmq('a registered RabbitMQ', () => {
  let node;
  beforeAll(async () => void (node = await startOwnRabbitmq()), 120_000);
  afterAll(() => node?.stop());

  it('gets back a queue that the scheduler backed up and someone deleted', async () => {
    await node.api('PUT', '/queues/%2F/tasks', { durable: true });
    const options = ['--management-url', node.managementUrl, '--backup-schedule', 'daily', '--retention-days', '3'];
    const { id } = await terminal.json(['addon', 'register', 'Tasks', node.url, ...options]);

    const client = new pg.Client(stack.databaseUrl);
    await client.connect();
    const backdate = `UPDATE scheduler.backup_plans SET next_at = next_at - interval '3 days' WHERE addon_id = $1`;
    await eventually(async () => expect((await client.query(backdate, [id])).rowCount).toBe(1)).finally(() =>
      client.end(),
    );
    await eventually(async () => {
      const { items } = (await stack.api('GET', `/addons/${id}/backups`)).body;
      expect(items).toMatchObject([{ status: 'succeeded', scheduledFor: expect.stringContaining('T02:00:00') }]);
    });

    await node.api('DELETE', '/queues/%2F/tasks');
    expect((await terminal.warren(['addon', 'restore', 'Tasks', 'latest'])).stdout).toMatch(
      /^Restored backup-\d{14}\.json: 1 queue/,
    );
    expect((await terminal.warren(['addon', 'metrics', 'Tasks'])).stdout).toMatch(/^tasks +\/ +0/m);
    expect((await terminal.json(['addon', 'set', 'Tasks', '--no-backups'])).backups).toBeNull();
  });
});
