import * as rpc from '@warren/contracts';
import { eventually, startHttpServer } from '@warren/testing';
import { http, loop, newActor, set, startExecutor, statusesOf } from '../test-support/executor.ts';
import { validateWorkflowFile } from '../workflow-file/index.ts';

let executor, server;
beforeAll(async () => {
  executor = await startExecutor({ replicas: 2, env: { WARREN_PUBLIC_URL: 'https://warren.example.com' } });
  server = await startHttpServer(({ body }, response) => response.end(body));
});
afterAll(() => Promise.all([executor.stop(), server.close()]));

const asking = (config = {}) => [
  http('send', { method: 'POST', url: server.url, body: '{{ approvals.ask }}' }),
  { id: 'ask', type: 'approval', config },
  ...['approved', 'rejected', 'expired'].map((port) => set(port, '{{ ask.comment }}', { after: `ask.${port}` })),
];
const tokenIn = ({ body }) => new URL(body).searchParams.get('token');
const byLink = (token, decision) => executor.bus.call(rpc.decideApprovalLink, { token, decision, comment: 'so be it' });

async function ask(config?) {
  const runId = await executor.start(await executor.deploy(asking(config)), { total: 5 });
  await executor.reaches(runId, 'waiting');
  return { runId, token: tokenIn(server.requests.at(-1)) };
}

it('waits with no holder, through a restart, and takes one decision however many come', async () => {
  const { runId, token } = await ask({ message: 'Pay {{ trigger.total }}?' });
  expect(server.requests.at(-1).body).toMatch(/^https:\/\/warren.example.com\/_warren\/approval\?token=/);
  await Promise.all(executor.running.splice(0).map((replica) => replica.stop()));
  await Promise.all([executor.addReplica(), executor.addReplica()]);
  expect(await executor.bus.call(rpc.readApprovalLink, { token })).toMatchObject({
    message: 'Pay 5?',
    status: 'pending',
  });

  const tries = await Promise.allSettled(
    ['approved', 'rejected', 'approved', 'rejected'].map((each) => byLink(token, each)),
  );
  const [winner, ...others] = tries.filter(({ status }) => status === 'fulfilled');
  const { nodes } = await executor.ended(runId);
  expect([others, nodes.ask.output.decision, nodes[winner.value.status].output]).toEqual([
    [],
    winner.value.status,
    'so be it',
  ]);
});

it('stores its link nowhere, even when a server echoes it, and refuses a forged one', async () => {
  const { token } = await ask();
  const [id, signature] = token.split('.');
  expect(
    JSON.stringify([await executor.database.query('SELECT data FROM executor.events'), executor.logs]),
  ).not.toContain(signature);
  const other = (await ask()).token.split('.')[1];
  for (const forged of [id, `${id}.${other}`, ''])
    await expect(byLink(forged, 'approved')).rejects.toMatchObject({ code: 'NotFound' });
});

it('is listed and decided with a key of its own organisation that may write runs', async () => {
  const { runId } = await ask();
  const [{ id: approvalId }] = (await executor.call(rpc.listApprovals, { run: runId })).items;
  const decide = (actor) => executor.call(rpc.decideApproval, { actor, approvalId, decision: 'rejected' });
  await expect(decide(newActor())).rejects.toMatchObject({ code: 'NotFound' });
  await expect(decide({ ...executor.actor, scopes: ['runs:read'] })).rejects.toMatchObject({ code: 'Forbidden' });
  expect((await executor.call(rpc.listApprovals, { actor: newActor() })).items).toEqual([]);
  await decide(executor.actor);
  const run = await executor.ended(runId);
  expect([run.nodes.ask.output.by.email, statusesOf(run)]).toMatchObject([
    'owner@example.com',
    { approved: 'skipped', rejected: 'succeeded' },
  ]);
  expect((await executor.call(rpc.listApprovals, { run: runId })).items).toEqual([]);
});

it('expires, and takes no decision afterwards', async () => {
  const run = await executor.run(asking({ expiresInSeconds: 0.3 }));
  expect(statusesOf(run)).toMatchObject({ approved: 'skipped', expired: 'succeeded' });
  await expect(byLink(tokenIn(server.requests.at(-1)), 'approved')).rejects.toThrow('expired');
});

it('is withdrawn while its run is cancelled, and open again after a retry', async () => {
  const { runId, token } = await ask();
  await executor.call(rpc.cancelRun, { runId });
  await expect(byLink(token, 'approved')).rejects.toThrow('withdrawn');
  await executor.call(rpc.retryRun, { runId });
  await executor.reaches(runId, 'waiting');
  await byLink(token, 'approved');
  expect((await executor.ended(runId)).nodes.approved.status).toBe('succeeded');
});

it('gives each item of a loop a link of its own', async () => {
  const runId = await executor.start(
    await executor.deploy([loop('each', { items: [0, 1], concurrency: 2 }, asking())]),
  );
  await eventually(async () => expect((await executor.call(rpc.listApprovals, { run: runId })).items).toHaveLength(2));
  const [first, second] = server.requests.slice(-2).map(tokenIn);
  await Promise.all([byLink(first, 'approved'), byLink(second, 'rejected')]);
  const { nodes } = await executor.ended(runId);
  expect([0, 1].map((at) => nodes[`each[${at}].ask`].output.decision).sort()).toEqual(['approved', 'rejected']);
});

it.each([
  [[{ id: 'ask', type: 'approval' }, set('pay', 1)], 'whatever comes of "ask"'],
  [[set('link', '{{ approvals.nope }}')], 'Must name an approval node'],
])('refuses faulty file %#', (nodes, message) => {
  const { faults } = validateWorkflowFile(JSON.stringify({ name: 'a', trigger: { type: 'manual' }, nodes }));
  expect(faults).toMatchObject([{ message: expect.stringContaining(message) }]);
});
