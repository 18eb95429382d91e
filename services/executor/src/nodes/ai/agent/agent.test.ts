import * as rpc from '@warren/contracts';
import { eventually, startHttpServer } from '@warren/testing';
import { fail, http, set, wait } from '../../../test-support/executor.ts';
import { calling, refusing, startWithGateway } from '../test-support/fake-gateway.ts';

let executor, gateway, server;
beforeAll(async () => {
  ({ executor, gateway } = await startWithGateway({ replicas: 2 }));
  server = await startHttpServer();
  const inputSchema = { type: 'object', properties: { n: { type: 'integer' } }, required: ['n'] };
  const tools = [
    { name: 'double', tool: { inputSchema }, nodes: [set('twice', '{{ trigger.n | times: 2 }}')] },
    { name: 'echo', nodes: [set('same', '{{ trigger.text }}')] },
    { name: 'broken', nodes: [fail('stop', 'Out of stock')] },
    { name: 'send', nodes: [http('post', server.url)] },
    { name: 'ask', nodes: [{ id: 'person', type: 'approval' }] },
    { name: 'slow', nodes: [wait('pause', 600)] },
  ];
  for (const tool of tools) await executor.deploy(tool);
});
beforeEach(() => {
  server.requests.length = 0;
  gateway.setAgent('helper', { tools: ['double', 'echo', 'broken', 'send', 'ask', 'slow'] });
});
afterAll(() => Promise.all([executor.stop(), server.close()]));

const agent = (config = {}, fields = {}) => ({
  ...{ id: 'ai', type: 'agent', config: { agent: 'helper', prompt: 'Help', ...config } },
  ...fields,
});
const start = async (nodes) => executor.start(await executor.deploy(nodes));
const told = () => gateway.requests.at(-1).messages.flatMap(({ role, content }) => (role === 'tool' ? [content] : []));
const journalOf = async (runId) => (await executor.eventsOf(runId)).filter(({ data }) => 'entry' in data);
const childrenOf = (runId) => executor.database.query(`SELECT status FROM executor.runs WHERE parent_id = '${runId}'`);

async function approve(count = 1) {
  const open = async () => (await executor.call(rpc.listApprovals)).items;
  await eventually(async () => expect(await open()).toHaveLength(count));
  for (const { id } of await open()) await executor.call(rpc.decideApproval, { approvalId: id, decision: 'approved' });
}

it('calls tools as child runs, replays each turn whole, and records every stage', async () => {
  const turn = { ...calling(['double', { n: 2 }], ['double', { n: 5 }]), thinking: [{ signature: 'c2ln' }] };
  gateway.says(turn, '4 and 10');
  const run = await executor.run([agent({ history: [{ role: 'user', content: 'Hello', timestamp: 'then' }] })]);
  const { output } = run.nodes.ai;
  expect(output).toMatchObject({ text: '4 and 10', turns: 2, usage: { totalTokens: 30 } });
  expect(gateway.requests[0].tools[0].function).toMatchObject({ name: 'double', parameters: { required: ['n'] } });
  expect(gateway.requests[1].messages).toEqual([
    { role: 'system', content: 'Be brief.' },
    { role: 'user', content: 'Hello' },
    { role: 'user', content: 'Help' },
    { role: 'assistant', ...turn },
    { role: 'tool', tool_call_id: 'call_0', content: '4' },
    { role: 'tool', tool_call_id: 'call_1', content: '10' },
  ]);
  expect(await executor.getRun(output.toolCalls[1].runId)).toMatchObject({ parentRunId: run.id, trigger: { n: 5 } });
  expect((await journalOf(run.id)).map(({ type }) => type)).toEqual([
    ...['AgentResolved', 'AgentStarted', 'ModelTurnFinished', 'ToolCallStarted', 'ToolCallStarted'],
    ...['ToolCallFinished', 'ToolCallFinished', 'ModelTurnFinished'],
  ]);
});

it('tells the model of a tool that fails or cannot be called, and goes on', async () => {
  const { id } = await executor.deploy({ name: 'off', nodes: [] });
  await executor.call(rpc.setWorkflowEnabled, { workflowId: id, enabled: false });
  gateway.says(calling(['broken'], ['guess'], ['double', '{"n":'], ['double', { n: 'two' }], ['off']), 'Sorry');
  const run = await executor.run([agent({ tools: 'off' })]);
  expect(run).toMatchObject({ status: 'succeeded', nodes: { ai: { output: { text: 'Sorry' } } } });
  expect(told()).toEqual(
    ['Out of stock', 'no tool "guess"', 'not valid JSON', 'n: Must be integer', 'is disabled'].map((reason) =>
      expect.stringMatching(new RegExp(`^Error: .*${reason}`)),
    ),
  );
});

it('cuts a large result short, and says so', async () => {
  gateway.says(calling(['echo', { text: '€'.repeat(30_000) }]), 'Long');
  await executor.run([agent()]);
  expect(told()).toEqual([expect.stringMatching(/^€{19000,20000}\n\[Cut short. The whole has 30000 characters.]$/)]);
});

it('fails at its limit of turns, without making the calls of the last', async () => {
  gateway.says(calling(['send']));
  const { error } = await executor.run([agent({ maxTurns: 3 })]);
  expect(error).toMatchObject({ code: 'LimitExceeded', message: expect.stringContaining('3 turns') });
  expect([gateway.calls.length, server.requests.length]).toEqual([3, 2]);
});

it.each([
  [{ agent: 'nobody' }, 'no agent "nobody"'],
  [{ tools: ['missing'] }, 'no workflow "missing"'],
])('fails before any turn with %j', async (config, reason) => {
  gateway.says('Hi');
  expect((await executor.run([agent(config)])).error.message).toContain(reason);
  expect(gateway.calls).toEqual([]);
});

it('offers each workflow once, under a name of its own', async () => {
  for (const name of ['look up', 'look/up']) await executor.deploy({ name, nodes: [set('name', name)] });
  gateway.setAgent('helper', { tools: ['look up'] });
  gateway.says(calling(['look_up_2', '']), 'Found');
  await executor.run([agent({ tools: ['look up', 'look/up'] })]);
  expect(gateway.requests[0].tools.map((tool) => tool.function.name)).toEqual(['look_up', 'look_up_2']);
  expect(told()).toEqual(['look/up']);
});

it('repeats no finished turn or tool, in another attempt or a retry of the run', async () => {
  gateway.says(calling(['send']), refusing(502), refusing(502), 'Sent');
  const run = await executor.run([agent({}, { retry: { attempts: 2, backoffMs: 0 } })]);
  expect(run.nodes.ai).toMatchObject({ status: 'failed', attempts: 2 });
  gateway.setAgent('helper', { instructions: 'Too late.' });
  await executor.call(rpc.retryRun, { runId: run.id });
  expect((await executor.ended(run.id)).nodes.ai.output).toMatchObject({ text: 'Sent', turns: 2 });
  expect([gateway.calls.length, server.requests.length]).toEqual([4, 1]);
  expect(gateway.requests[3]).toEqual(gateway.requests[1]);
});

it('takes mended settings at a retry of a run in which no model has answered', async () => {
  gateway.says(refusing(401), 'Hello');
  const { id: runId } = await executor.run([agent()]);
  gateway.setAgent('helper', { version: 2 });
  await executor.call(rpc.retryRun, { runId });
  expect((await executor.ended(runId)).status).toBe('succeeded');
  expect(gateway.calls.map(({ llmVersion }) => llmVersion)).toEqual([1, 2]);
});

it('waits for a person outside any executor and past its timeout, with its model pinned for the run', async () => {
  gateway.says(calling(['ask']), 'Approved');
  const runId = await start([agent({}, { timeoutSeconds: 0.05 }), agent({}, { id: 'second' })]);
  await eventually(async () =>
    expect((await executor.eventsOf(runId)).at(-1)).toMatchObject({ type: 'RunWaiting', data: { holder: null } }),
  );
  gateway.setAgent('helper', { version: 2, instructions: 'Be long.' });
  await approve();
  expect((await executor.ended(runId)).status).toBe('succeeded');
  await executor.run([agent()]);
  expect(gateway.calls.map(({ llmVersion, request }) => `${llmVersion} ${request.messages[0].content}`)).toEqual([
    ...Array(3).fill('1 Be brief.'),
    '2 Be long.',
  ]);
});

it('runs eight calls of a turn at once, and the others as those end', async () => {
  gateway.says(calling(...Array(10).fill(['ask'])), 'All approved');
  const runId = await start([agent()]);
  await executor.reaches(runId, 'waiting');
  expect(await childrenOf(runId)).toHaveLength(8);
  await approve(8);
  await approve(2);
  expect((await executor.ended(runId)).nodes.ai.output.toolCalls).toHaveLength(10);
});

it('makes no more than 64 calls in a turn', async () => {
  gateway.says(calling(...Array(66).fill(['double', { n: 1 }])), 'Done');
  await executor.run([agent()]);
  expect(told()).toEqual([...Array(64).fill('2'), ...Array(2).fill(expect.stringContaining('was not made'))]);
});

it('cancels its tools with the run, and carries them on at a retry', async () => {
  gateway.says(calling(['slow']));
  const runId = await start([agent()]);
  const toolIs = (status) => eventually(async () => expect(await childrenOf(runId)).toEqual([{ status }]));
  await toolIs('waiting');
  await executor.call(rpc.cancelRun, { runId });
  await toolIs('cancelled');
  await executor.call(rpc.retryRun, { runId });
  await toolIs('waiting');
  expect(gateway.calls).toHaveLength(1);
});

it('lets no agent call the workflow that it runs in, or one above', async () => {
  gateway.setAgent('helper', { tools: ['outer', 'inner'] });
  gateway.says(({ messages }) => (messages.at(-1).role === 'tool' ? 'Done' : calling(['outer'], ['inner'])));
  await executor.deploy({ name: 'inner', nodes: [agent()] });
  const run = await executor.run({ name: 'outer', nodes: [agent()] });
  const [outer, inner] = run.nodes.ai.output.toolCalls;
  const refused = { runId: null, isError: true };
  expect([outer, ...(await executor.getRun(inner.runId)).nodes.ai.output.toolCalls]).toMatchObject(
    Array(3).fill(refused),
  );
  expect([told()[0], gateway.calls.length]).toEqual([expect.stringContaining('already working for this tool'), 4]);
});

it('shows the model a secret of its prompt at each turn, and stores it nowhere', async () => {
  const secret = 'hunter2-"hunter2"';
  executor.setSecret('TOKEN', secret);
  gateway.says({ ...calling(['echo', { text: secret }]), content: `Using ${secret}` }, `It was ${secret}`);
  const run = await executor.run([agent({ prompt: 'Use {{ secrets.TOKEN }}' })]);
  expect(run.nodes.ai.output.text).toBe('It was [secret TOKEN]');
  expect(gateway.calls[1].secrets).toEqual(['TOKEN']);
  expect(gateway.requests[1].messages.slice(1).map(({ content }) => content)).toEqual([
    `Use ${secret}`,
    `Using ${secret}`,
    '[secret TOKEN]',
  ]);
  expect(JSON.stringify(await executor.database.query('SELECT data FROM executor.events'))).not.toContain('hunter2');
});

it('stores no part of a secret that an error quotes, or that is cut off for a summary', async () => {
  const secret = 'quartz'.repeat(20);
  executor.setSecret('LONG', secret);
  gateway.setAgent('helper', { tools: ['echo'], contextWindow: 4096 });
  const quoteCuts = ({ messages }) => messages[1].content.match(/.{60}\n\[Cut short/g).join();
  gateway.says(quoteCuts, calling(['echo', `{"text": ${secret}}`]), 'Done');
  const [prompt, content] = [60, 800].map((count) => `{% for n in (1..${count}) %}{{ secrets.LONG }}{% endfor %}`);
  const run = await executor.run([agent({ prompt, history: [{ role: 'user', content }] })]);
  const events = JSON.stringify(await executor.eventsOf(run.id));
  expect([run.error, events.match(/Cut short/g).length, events.includes('quartz')]).toEqual([null, 2, false]);
});

it("counts its journal against the run's size", async () => {
  gateway.setAgent('helper', { contextWindow: 100_000_000, tools: ['double'] });
  const history = [{ role: 'user', content: '{{ trigger }}' }];
  const nodes = Array.from({ length: 7 }, (_, at) => agent({ history }, { id: `ai${at}` }));
  gateway.says('Read');
  const { error } = await executor.run(nodes, 'x'.repeat(10 * 1024 * 1024));
  expect([error.message, gateway.calls.length]).toEqual([expect.stringContaining("run's outputs are larger"), 6]);
});

it('summarises older turns with its own model, once, and keeps the instructions and the task', async () => {
  gateway.setAgent('helper', { tools: ['double'], compaction: { preset: 'careful', triggerCount: 5, keepRecent: 1 } });
  const [first, second] = [1, 2].map((n) => calling(['double', { n }]));
  gateway.says(first, second, 'One doubled is 2.', refusing(502), 'Done');
  const run = await executor.run([agent({}, { retry: { backoffMs: 0 } })]);
  expect(run.nodes.ai.output).toMatchObject({ text: 'Done', turns: 3, usage: { totalTokens: 60 } });
  expect(gateway.calls[2]).toMatchObject({
    llmVersion: 1,
    request: { messages: [{}, { content: expect.stringContaining('calls double({"n":1})\ntool: 2') }] },
  });
  expect(gateway.requests[4].messages).toEqual([
    { role: 'system', content: 'Be brief.' },
    { role: 'user', content: expect.stringMatching(/^Help\n.*One doubled is 2\.$/s) },
    { role: 'assistant', ...second },
    { role: 'tool', tool_call_id: 'call_0', content: '4' },
  ]);
});
