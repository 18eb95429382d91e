import { listNodeTypes } from '@warren/contracts';
import { startHttpServer } from '@warren/testing';
import {
  conditional,
  fail,
  http,
  loop,
  set,
  startExecutor,
  statusesOf,
  switchCase,
  wait,
} from '../test-support/executor.ts';
import { nodeTypes } from './catalogue.ts';

let executor;
const servers = [];
beforeAll(async () => {
  executor = await startExecutor();
});
afterAll(() => Promise.all([executor.stop(), ...servers.map((server) => server.close())]));

async function serve(handler?) {
  servers.push(await startHttpServer(handler));
  return servers.at(-1);
}

it('describes every node type with a JSON Schema', async () => {
  const { items } = await executor.call(listNodeTypes);
  expect(items.map(({ type }) => type)).toEqual([...nodeTypes.keys()]);
  expect(items.find(({ type }) => type === 'http-request').config).toMatchObject({ required: ['url'] });
});

describe('conditional and switch-case', () => {
  it('runs the branch that is taken and the join once, and skips the other', async () => {
    const run = await executor.run(
      [
        conditional('check', '{{ trigger.n > 1 }}'),
        set('a', { by: 'a' }, { after: 'check.true' }),
        set('b', { by: 'b' }, { after: 'check.false' }),
        set('afterB', 1),
        set('join', '{{ b.by | default: a.by }}', { after: ['a', 'afterB'] }),
      ],
      { n: 2 },
    );
    expect(statusesOf(run)).toMatchObject({ a: 'succeeded', b: 'skipped', afterB: 'skipped', join: 'succeeded' });
    expect(run.nodes.join).toMatchObject({ output: 'a', attempts: 1 });
  });

  it.each([
    [['push', 'invoice.paid'], 'invoice.paid', 'invoice.paid'],
    [['push', 'invoice.paid'], 'other', 'default'],
    [{ push: 0, 'invoice.paid': [1, 2] }, '2', 'invoice.paid'],
  ])('among the cases %j routes %j to %s', async (cases, value, port) => {
    const ports = ['push', 'invoice.paid', 'default'];
    const branches = ports.map((name, at) => set(`n${at}`, name, { after: `route.${name}` }));
    const run = await executor.run([switchCase('route', { value: '{{ trigger }}', cases }), ...branches], value);
    expect(branches.map(({ id }) => run.nodes[id].output).filter(Boolean)).toEqual([port]);
  });
});

describe('loop', () => {
  it('keeps to its concurrency, and gives the results in the order of the items', async () => {
    let [active, most] = [0, 0];
    const server = await serve(({ url }, response) => {
      most = Math.max(most, ++active);
      setTimeout(() => response.end(url, () => active--), url === '/0' ? 300 : 30);
    });
    const body = [http('call', `${server.url}/{{ index }}`), set('pair', '{{ item }}{{ call.body }}')];
    const run = await executor.run([loop('each', { items: '{{ trigger }}', concurrency: 3 }, body)], [...'abcdefg']);
    expect(run.nodes.each.output).toEqual({ count: 7, results: [...'abcdefg'].map((item, at) => `${item}/${at}`) });
    expect(run.nodes['each[6].call'].status).toBe('succeeded');
    expect(most).toBe(3);
  });

  it('nests, and lets inner nodes read the outer item and earlier nodes', async () => {
    const cell = set('cell', '{{ sign }}{{ rows.index }}{{ item }}');
    const rows = loop('rows', { items: [['a', 'b'], []] }, [loop('cells', { items: '{{ item }}' }, [cell])]);
    const { nodes } = await executor.run([set('sign', '#'), rows]);
    expect(nodes.rows.output.results.map(({ results }) => results)).toEqual([['#0a', '#0b'], []]);
  });

  it('takes as many items as the limit, and names the limit past it', async () => {
    const nodes = [loop('each', { items: '{{ trigger }}' }, [set('same', '{{ item }}')])];
    expect((await executor.run(nodes, Array(10_000).fill(1))).nodes.each.output.count).toBe(10_000);
    expect((await executor.run(nodes, Array(10_001).fill(1))).error.message).toContain('limit of 10000');
    expect((await executor.run(nodes, 'text')).error.message).toBe('config.items: Must be a list.');
  });

  it('stops at a failing item, and names its step', async () => {
    const body = [
      conditional('bad', '{{ item == 2 }}'),
      fail('stop', 'Item {{ item }} is bad.', { after: 'bad.true' }),
    ];
    const run = await executor.run([loop('each', { items: [1, 2, 3] }, body)]);
    expect(run.error).toEqual({ code: 'Failed', message: 'Item 2 is bad.', node: 'each[1].stop' });
    expect(Object.keys(run.nodes)).not.toContain('each[2].bad');
  });
});

describe('wait', () => {
  it('shows the run as waiting, and goes on no sooner than asked', async () => {
    const runId = await executor.start(await executor.deploy([wait('pause', '{{ trigger }}'), set('then', 1)]), '1');
    expect(statusesOf(await executor.reaches(runId, 'waiting'))).toEqual({ pause: 'waiting', then: 'queued' });
    const { nodes } = await executor.ended(runId);
    expect(Date.parse(nodes.then.startedAt) - Date.parse(nodes.pause.startedAt)).toBeGreaterThanOrEqual(1000);
  });

  it.each(['2001-01-01T02:00:00+02:00', '0000-01-01T00:00:00+01:00'])('does not wait for %s', async (until) => {
    const { nodes } = await executor.run([wait('pause', { until })]);
    expect(nodes.pause.output).toEqual({ until: nodes.pause.startedAt });
  });
});

describe('http-request', () => {
  it('keeps large integers, NUL and lone surrogates, out and back', async () => {
    const server = await serve(({ body }, response) =>
      response.setHeader('content-type', 'application/json').end(body),
    );
    const input = { id: 9007199254740993n, s: 'x\0y\ud83d', t: '{{ secrets.X }}' };
    const run = await executor.run([http('call', { method: 'post', url: server.url, body: '{{ trigger }} ' })], input);
    expect(server.requests[0].body).toBe('{"id":9007199254740993,"s":"x\\u0000y\\ud83d","t":"{{ secrets.X }}"}');
    expect([run.trigger, run.nodes.call.output.body]).toEqual([input, input]);
  });

  it("keeps users' text as text in the path, query, headers and a form", async () => {
    const server = await serve();
    const text = 'a/b?c=d&é 表';
    const headers = { 'Content-Type': 'application/x-www-form-urlencoded', 'x-text': '{{ trigger }}', 'x-none': null };
    const url = `${server.url}/{{ trigger }}?a={{ trigger }}`;
    const call = http('call', {
      method: 'PUT',
      url,
      query: { b: ['{{ trigger }}', 2] },
      headers,
      body: { c: '{{ trigger }}' },
    });
    await executor.run([call], text);
    const [request] = server.requests;
    const { pathname, searchParams } = new URL(request.url, server.url);
    expect(pathname).toBe(`/${encodeURIComponent(text)}`);
    expect([...searchParams.values(), ...new URLSearchParams(request.body).values()]).toEqual([text, text, '2', text]);
    expect(Buffer.from(request.headers['x-text'], 'latin1').toString()).toBe(text);
    expect(request.headers).not.toHaveProperty('x-none');

    expect((await executor.run([call], 'a\r\nx-admin: 1')).error.message).toContain('config.headers.x-text');
    expect(server.requests).toHaveLength(1);
  });

  it.each([
    ['application/problem+json', Buffer.from('\uFEFF{"a":1}'), { body: { a: 1 } }],
    ['application/json', Buffer.from('{"cut'), { body: '{"cut' }],
    ['text/plain; charset=iso-8859-2', Buffer.from([0xa3, 0xf3, 0x64, 0xbc]), { body: 'Łódź' }],
    ['application/octet-stream', Buffer.alloc(3), { body: 'AAAA', encoding: 'base64' }],
    ['image/png', Buffer.from([0x89, 0x50, 0xff]), { body: 'iVD/', encoding: 'base64' }],
  ])('reads a reply of type %s', async (type, bytes, output) => {
    const server = await serve((_, response) => response.setHeader('content-type', type).end(bytes));
    expect((await executor.run([http('call', server.url)])).nodes.call.output).toMatchObject(output);
  });

  it('does not ask again when an answer is not compressed as it claims', async () => {
    const server = await serve((_, response) => response.setHeader('content-encoding', 'gzip').end('plain'));
    const run = await executor.run([http('call', server.url, { retry: { attempts: 3 } })]);
    expect(run.nodes.call).toMatchObject({ attempts: 1, output: { body: 'plain' } });
  });

  it('retries with growing pauses and one Idempotency-Key, which no other step or run has', async () => {
    const server = await serve((_, response) => response.writeHead(server.requests.length < 3 ? 503 : 200).end());
    const nodes = [http('a', server.url, { retry: { attempts: 3, backoffMs: 50 } }), http('b', server.url)];
    const run = await executor.run(nodes);
    await executor.run(nodes);
    const keys = server.requests.map(({ headers }) => headers['idempotency-key']);
    expect(keys.map((key) => keys.indexOf(key))).toEqual([0, 0, 0, 3, 4, 5]);
    expect(run.nodes.a).toMatchObject({ status: 'succeeded', attempts: 3, error: null });
    const retries = (await executor.eventsOf(run.id)).filter(({ type }) => type === 'StepRetrying');
    expect(retries.map(({ at, data }) => Date.parse(data.until) - Date.parse(at))).toEqual([50, 100]);
  });

  it('honours Retry-After, and does not retry a refusal', async () => {
    const server = await serve((_, response) =>
      response.writeHead(server.requests.length < 2 ? 429 : 403, { 'retry-after': 1 }).end(),
    );
    const run = await executor.run([http('call', server.url, { retry: { attempts: 5, backoffMs: 0 } })]);
    expect(run.nodes.call).toMatchObject({ attempts: 2, error: { code: 'HttpError', details: { status: 403 } } });
    expect(Date.parse(run.finishedAt) - Date.parse(run.createdAt)).toBeGreaterThanOrEqual(1000);
  });

  it('sends a timeout down the error port, and the run succeeds', async () => {
    const server = await serve(() => undefined);
    const run = await executor.run([
      http('call', server.url, { timeoutSeconds: 0.1 }),
      set('fine', 1),
      set('rescue', '{{ call.error.code }}', { after: 'call.error' }),
    ]);
    expect(statusesOf(run)).toEqual({ call: 'failed', fine: 'skipped', rescue: 'succeeded' });
    expect([run.status, run.nodes.rescue.output]).toEqual(['succeeded', 'Timeout']);
  });

  it('goes through the egress guard, and does not retry its refusal', async () => {
    const run = await executor.run([http('call', 'http://127.0.0.2:9/', { retry: { attempts: 3 } })]);
    expect(run.nodes.call).toMatchObject({ attempts: 1, error: { code: 'EgressRefused' } });
  });
});
