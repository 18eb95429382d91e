import * as rpc from '@warren/contracts';
import { set, startExecutor, wait } from '../test-support/executor.ts';

let executor;
beforeAll(async () => {
  executor = await startExecutor({ replicas: 2 });
});
afterAll(() => executor.stop());

const sourceOf = async ({ id }, version?) => (await executor.call(rpc.getWorkflow, { workflowId: id, version })).source;
const webhook = (name, config) => `name: ${name}\ntrigger:\n  type: webhook\n  config:\n    ${config}\nnodes: []\n`;

it('gives concurrent deployments of one name one workflow, and a version each', async () => {
  const deployed = await Promise.all(
    [1, 2, 3, 4, 5].map((n) => executor.deploy({ name: 'raced', nodes: [set('n', n)] })),
  );
  expect(new Set(deployed.map(({ id }) => id)).size).toBe(1);
  expect(deployed.map(({ version }) => version).sort()).toEqual([1, 2, 3, 4, 5]);
  expect(await sourceOf(deployed[2], deployed[2].version)).toContain('"values":3');
  const history = await executor.call(rpc.listWorkflowVersions, { workflowId: deployed[0].id, limit: 2 });
  expect(history.items.map(({ version }) => version)).toEqual([5, 4]);
});

it('refuses a faulty file whole', async () => {
  await expect(executor.deploy({ name: 'faulty', nodes: [{ id: 'a', type: 'nope' }] })).rejects.toMatchObject({
    code: 'InvalidInput',
    details: [{ field: 'nodes[0].type', line: 1 }],
  });
  expect((await executor.call(rpc.listWorkflows, { name: 'faulty' })).items).toEqual([]);
});

it.each([
  ['plain', 'secret: hunter2 # from the sender', 'hunter2'],
  ['quoted', `secret: 'hunter2 "x"'`, 'hunter2 "x"'],
  ['block', 'secret: |-\n      hunter2\n    provider: github', 'hunter2'],
])('moves a %s secret out of the file, which then deploys as it is', async (name, config, value) => {
  const workflow = await executor.deploy(webhook(name, config));
  const source = await sourceOf(workflow);
  const [secretName] = rpc.secretsNamedIn(executor.applied.at(-1).trigger.config);
  expect(executor.secrets[secretName]).toBe(value);
  expect(source).toContain(`secret: "{{ secrets.${secretName} }}"`);
  expect(JSON.stringify(await executor.database.query('SELECT data FROM executor.events'))).not.toContain('hunter2');
  expect(await executor.deploy(source)).toMatchObject({ id: workflow.id, version: 2, warnings: [] });
});

it('generates a secret once, and keeps it through later versions', async () => {
  const file = webhook('generated', 'generateSecret: true');
  const [first, second] = [await executor.deploy(file), await executor.deploy(file)];
  const [secretName] = rpc.secretsNamedIn(executor.applied.at(-1).trigger.config);
  expect([first.secret, second.secret]).toEqual([executor.secrets[secretName], undefined]);
  expect(await sourceOf(second)).toBe(file);
});

it('starts no run of a disabled workflow, which a deployment does not enable', async () => {
  const file = { name: 'paused', nodes: [] };
  const workflow = await executor.deploy(file);
  await executor.call(rpc.setWorkflowEnabled, { workflowId: workflow.id, enabled: false });
  expect(await executor.deploy(file)).toMatchObject({
    enabled: false,
    warnings: [expect.stringContaining('disabled')],
  });
  await expect(executor.start(workflow)).rejects.toMatchObject({ code: 'Conflict' });
  await executor.call(rpc.setWorkflowEnabled, { workflowId: workflow.id, enabled: true });
  expect((await executor.ended(await executor.start(workflow))).status).toBe('succeeded');
});

it('finishes the accepted runs of a deleted workflow, and frees its name', async () => {
  const file = { name: 'deleted', maxConcurrent: 1, nodes: [wait('pause', 0.2)] };
  const workflow = await executor.deploy(file);
  const runIds = [await executor.start(workflow), await executor.start(workflow)];
  await executor.call(rpc.deleteWorkflow, { workflowId: workflow.id });
  expect((await Promise.all(runIds.map(executor.ended))).map(({ status }) => status)).toEqual([
    'succeeded',
    'succeeded',
  ]);
  expect((await executor.call(rpc.listDeployments)).items).toContainEqual(
    expect.objectContaining({ workflowId: workflow.id, state: 'deleted' }),
  );
  const again = await executor.deploy(file);
  expect([again.id === workflow.id, again.version]).toEqual([false, 1]);
});

it('finds a workflow by a name of any text, and pages through all', async () => {
  const name = `O'Brien; 100% _é_ 表 "--`;
  await executor.deploy({ name, nodes: [] });
  await executor.deploy({ name: 'another', nodes: [] });
  expect((await executor.call(rpc.listWorkflows, { name: name.normalize('NFD') })).items).toMatchObject([{ name }]);
  expect((await executor.call(rpc.listWorkflows, { name: 'a\0' })).items).toEqual([]);
  const first = await executor.call(rpc.listWorkflows, { limit: 1 });
  const rest = await executor.call(rpc.listWorkflows, { cursor: first.next });
  expect([...first.items, ...rest.items]).toEqual((await executor.call(rpc.listWorkflows)).items);
});

it('leaves the live secret alone when another is deployed, and stores an unchanged one once', async () => {
  const secretOf = async (value) => {
    await executor.deploy(
      webhook('changing', `secret: ${value}\n    requiredHeaders: { X-Token: tok-${value}, X-Team: red }`),
    );
    return rpc.secretsNamedIn(executor.applied.at(-1).trigger.config);
  };
  const [first, same, other] = [await secretOf('one'), await secretOf('one'), await secretOf('two')];
  expect(same).toEqual(first);
  expect([...first, ...other].map((name) => executor.secrets[name])).toEqual(['one', 'tok-one', 'two', 'tok-two']);
  expect(executor.applied.at(-1).trigger.config.requiredHeaders['X-Team']).toBe('red');
});

it('runs a stored version that a deployment would now refuse as a likely slip', async () => {
  const workflow = await executor.deploy([set('mixed', '{{ true or false or false }}')]);
  await executor.database.query(`UPDATE executor.events SET data = replace(data, 'false or false', 'false and false')`);
  expect((await executor.ended(await executor.start(workflow))).nodes.mixed.output).toBe(true);
});

it.each([
  ['email', { imapHost: 'imap.example.com', username: 'a', Password: 'hunter2' }],
  ['sse', { sseEndpointUrl: 'https://example.com', headers: { Authorization: 'Bearer hunter2' } }],
  ['queue', { connectionString: 'amqp://ada:hunter2@example.com', queue: 'orders' }],
  ['rss', { feedUrl: 'https://ada:hunter2@example.com/feed' }],
  ['form', { recaptchaSecretKey: 'hunter2', smtpUrl: 'smtp://ada:hunter2@example.com' }],
])('moves the credentials out of a %s trigger', async (type, config) => {
  expect(await sourceOf(await executor.deploy({ trigger: { type, config }, nodes: [] }))).not.toContain('hunter2');
});
