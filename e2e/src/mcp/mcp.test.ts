import { Client, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { Client as EarlierClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport as EarlierTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { startStack } from '@warren/testing';
import { allRuns, inBothArrangements } from '../runs/test-support/stacks.ts';

const PRICE_SCHEMA = {
  type: 'object',
  properties: { price: { type: 'number' }, count: { type: 'integer', default: 1 } },
  required: ['price'],
};
const setting = (values) => ({ id: 'result', type: 'set', config: { values } });
const manual = (name, tool, ...nodes) => ({ name, tool, trigger: { type: 'manual' }, nodes });

const CLIENTS = {
  'the current SDK': (url, options) => [
    new Client({ name: 'test', version: '1' }, { versionNegotiation: { mode: 'auto' } }),
    new StreamableHTTPClientTransport(url, options),
  ],
  'version 1 of the SDK': (url, options) => [
    new EarlierClient({ name: 'test', version: '1' }),
    new EarlierTransport(url, options),
  ],
};

inBothArrangements((layout) => {
  let stack, price;
  const opened = [];

  async function connect(key = stack.adminKey, make = CLIENTS['the current SDK']) {
    const options = { requestInit: { headers: { authorization: `Bearer ${key}` } } };
    const [client, transport] = make(new URL('/mcp', stack.url), options);
    opened.push(client);
    await client.connect(transport);
    return client;
  }

  async function keyOf(role) {
    const user = (await stack.api('POST', '/users', { email: `${role}@example.com`, name: role, role })).body;
    return (await stack.api('POST', '/keys', { name: role, userId: user.id })).body.key;
  }

  const namesFor = async (client) => (await client.listTools()).tools.map(({ name }) => name);
  const post = (body, headers = {}) =>
    fetch(`${stack.url}/mcp`, {
      method: 'POST',
      headers: {
        'x-api-key': stack.adminKey,
        'content-type': 'application/json',
        accept: 'application/json, text/event-stream',
        ...headers,
      },
      body,
    });

  beforeAll(async () => {
    stack = await startStack(layout);
    const total = setting({ total: '{{ trigger.price | times: trigger.count }}' });
    price = await stack.deploy(manual('Price an order', { description: 'Prices.', inputSchema: PRICE_SCHEMA }, total));
    await stack.deploy(manual('unmarked', undefined, total));
    await stack.deploy(manual('refund', { allowedRoles: ['owner', 'admin'] }, setting({ refunded: true })));
  });
  afterAll(async () => {
    await Promise.all(opened.map((client) => client.close()));
    await stack?.stop();
  });

  it.each(Object.entries(CLIENTS))('lists and calls the marked workflows for %s', async (_, make) => {
    const client = await connect(stack.adminKey, make);
    const { tools } = await client.listTools();
    expect(tools).toHaveLength(2);
    expect(tools).toContainEqual({ name: 'Price_an_order', description: 'Prices.', inputSchema: PRICE_SCHEMA });

    const result = await client.callTool({ name: 'Price_an_order', arguments: { price: 40, count: 3 } });
    expect(result).toMatchObject({ content: [{ text: '{"total":120}' }], structuredContent: { total: 120 } });
    expect(await stack.waitForRun(result._meta['warren/runId'])).toMatchObject({ workflowId: price.id });
    const single = await client.callTool({ name: 'Price_an_order', arguments: { price: 40 } });
    expect(single.structuredContent).toEqual({ total: 40 });
    for (const name of ['unmarked', 'a\0b'])
      await expect(client.callTool({ name, arguments: {} })).rejects.toThrow('There is no tool');
  });

  it("shows and calls only what the key's role and organisation allow", async () => {
    const [user, viewer] = [await connect(await keyOf('user')), await connect(await keyOf('viewer'))];
    expect(await namesFor(user)).toEqual(['Price_an_order']);
    await expect(user.callTool({ name: 'refund' })).rejects.toThrow('There is no tool');
    await expect(viewer.callTool({ name: 'Price_an_order', arguments: { price: 1 } })).rejects.toThrow('runs:write');

    const other = await stack.api('POST', '/organisations', { name: 'Other', ownerEmail: 'other@example.com' });
    const stranger = await connect(other.body.key);
    expect(await namesFor(stranger)).toEqual([]);
    await expect(stranger.callTool({ name: 'refund' })).rejects.toThrow('There is no tool');
    expect((await post('{}', { 'x-api-key': 'wrong' })).status).toBe(401);
  });

  it('tells the model of faulty arguments, and starts no run', async () => {
    const before = await allRuns(stack, price.id);
    const result = await (await connect()).callTool({ name: 'Price_an_order', arguments: { price: 'forty' } });
    expect(result).toMatchObject({ isError: true, content: [{ text: 'price: Must be number.' }] });
    expect(await allRuns(stack, price.id)).toHaveLength(before.length);
  });

  it('gives a failure or an error reply as an error, and masks secrets', async () => {
    await stack.api('PUT', '/secrets/TOKEN', { value: 'a-hidden-value' });
    await stack.deploy(manual('fails', true, { id: 'stop', type: 'fail', config: { message: 'Out of stock.' } }));
    const reply = { status: 404, body: 'No order for {{ secrets.TOKEN }}' };
    await stack.deploy(manual('misses', true, { id: 'reply', type: 'webhook-response', config: reply }));
    const client = await connect();
    const [failed, missed] = [await client.callTool({ name: 'fails' }), await client.callTool({ name: 'misses' })];
    expect(failed).toMatchObject({ isError: true, content: [{ text: expect.stringContaining('Out of stock.') }] });
    expect(missed).toMatchObject({ isError: true, content: [{ text: expect.stringContaining('No order for') }] });
    expect(JSON.stringify(missed)).not.toContain('a-hidden-value');
  });

  it('names a run that outlasts the wait, and the same key waits for the same run', async () => {
    const pause = { id: 'pause', type: 'wait', config: { seconds: 2 } };
    const { id } = await stack.deploy(manual('slow', true, pause, setting({ done: true })));
    const client = await connect();
    const _meta = { 'warren/idempotencyKey': 'once' };
    const early = await client.callTool({ name: 'slow', _meta: { ..._meta, 'warren/waitSeconds': 0 } });
    expect(early.isError).toBeUndefined();
    expect(early.content[0].text).toContain(`Run ${early._meta['warren/runId']} has started`);
    expect((await client.callTool({ name: 'slow', _meta })).structuredContent).toEqual({ done: true });
    expect(await allRuns(stack, id)).toHaveLength(1);
  });

  it('keeps the digits of a large integer, in and out', async () => {
    await stack.deploy(manual('echo', true, setting({ id: '{{ trigger.id }}' })));
    const params = '{"name":"echo","arguments":{"id":9007199254740993}}';
    const response = await post(`{"jsonrpc":"2.0","id":1,"method":"tools/call","params":${params}}`);
    expect(await response.text()).toContain('9007199254740993');
  });

  it("takes a REST trigger's inputs and roles, and drops the tool with its workflow", async () => {
    const expectedInputs = [{ name: 'city', required: true, description: 'Where.' }];
    const { id } = await stack.deploy({
      name: 'weather',
      description: 'The forecast.',
      tool: true,
      trigger: { type: 'rest-api', config: { endpointPath: '/api/weather', expectedInputs, allowedRoles: ['owner'] } },
      nodes: [setting({ city: '{{ trigger.city }}' })],
    });
    const [owner, admin] = [await connect(), await connect(await keyOf('admin'))];
    expect((await owner.listTools()).tools).toContainEqual({
      name: 'weather',
      description: 'The forecast.',
      inputSchema: {
        type: 'object',
        properties: { city: { type: 'string', description: 'Where.' } },
        required: ['city'],
      },
    });
    expect(await namesFor(admin)).not.toContain('weather');
    await stack.api('POST', `/workflows/${id}/disable`);
    expect(await namesFor(await connect())).not.toContain('weather');
  });

  it('refuses a second workflow of one tool name, and a schema that is of no use', async () => {
    const deploy = (name, tool) => stack.api('POST', '/workflows', manual(name, tool, setting({})));
    const rivals = await Promise.all(['one', 'two', 'three'].map((name) => deploy(name, { name: 'rival' })));
    expect(rivals.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
    for (const inputSchema of [{ type: 'string' }, { properties: 5 }, { city: 'string' }]) {
      expect((await deploy('faulty', { inputSchema })).body.errors).toMatchObject([{ field: 'tool.inputSchema' }]);
    }
  });

  it('starts no run for two calls of a batch that share an id', async () => {
    const params = (given) => ({ name: 'Price_an_order', arguments: { price: given } });
    const batch = [1, 2].map((given) => ({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: params(given) }));
    const before = await allRuns(stack, price.id);
    expect(await (await post(JSON.stringify(batch))).text()).toContain('an id of its own');
    expect(await allRuns(stack, price.id)).toHaveLength(before.length);
  });

  it('answers what is no MCP request with a client error', async () => {
    const answers = [post('{'), post('[]'), post('{}'), post('{}', { 'content-type': 'text/plain' })];
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([400, 400, 400, 415]);
    expect((await fetch(`${stack.url}/mcp`)).status).toBe(405);
  });
});
