import { randomBytes } from 'node:crypto';
import { brokerUrl, describeWithBroker, eventually, startHttpServer, startStack } from '@warren/testing';
import { startOpenAi } from '@warren/testing/peers/ai';
import { connect } from 'amqplib';
import pg from 'pg';
import { Terminal } from '../cli/test-support/terminal.ts';
import { startCollector } from './test-support/collector.ts';
import { alertQueries, dashboardQueries } from './test-support/shipped.ts';

const SECRET = 'the-stored-secret';
const PAYLOAD = 'the-private-payload';
const SENDER = 'b7ad6b7169203331';

let stack, collector, sink, model;

function useStack(arrangement) {
  beforeAll(async () => {
    [collector, model] = await Promise.all([startCollector(), startOpenAi()]);
    sink = await startHttpServer(({ url }, response) => {
      const isFirst = sink.requests.filter((request) => request.url === url).length === 1;
      if (url.startsWith('/flaky') && isFirst) response.writeHead(503).end(PAYLOAD);
      else if (url !== '/hanging' || !isFirst) response.end(PAYLOAD);
    });
    stack = await startStack({ arrangement, env: collector.env });
    await stack.api('PUT', '/secrets/TOKEN', { value: SECRET });
    await stack.api('PUT', '/llm-configs/small', { provider: 'openai', model: 'small', baseUrl: model.baseUrl });
  }, 120_000);
  afterAll(async () => {
    await stack?.stop();
    await Promise.all([collector, sink, model].map((each) => each?.close()));
  });
}

const inOrder = (...nodes) => nodes.map((node, at) => ({ ...node, after: nodes[at - 1]?.id }));
const last = { id: 'last', type: 'set', config: { values: { got: '{{ trigger }}' } } };

async function deployEndpoint(name, nodes) {
  const config = { endpointPath: `/${name}`, requireAuthentication: false };
  const reply = { id: 'reply', type: 'webhook-response', config: { body: {} } };
  await stack.deploy({ name, trigger: { type: 'rest-api', config }, nodes: inOrder(reply, ...nodes) });
}

async function call(name, { traceId = randomBytes(16).toString('hex'), flags = '01' } = {}) {
  const headers = { 'content-type': 'application/json', traceparent: `00-${traceId}-${SENDER}-${flags}` };
  const response = await fetch(`${stack.url}/${name}`, { method: 'POST', headers, body: `{"text":"${PAYLOAD}"}` });
  expect(response.status).toBe(200);
  return { traceId, runId: response.headers.get('x-warren-run-id') };
}

const pathsOf = (traceId) => collector.trace(traceId).map(({ path }) => path);
const traceIdOfRun = (runId) =>
  eventually(
    () => collector.spans().find(({ name, facts }) => name === 'run' && facts['warren.run.id'] === runId).traceId,
  );

async function connected(work) {
  const client = new pg.Client(stack.databaseUrl);
  await client.connect();
  return work(client).finally(() => client.end());
}

const sql = async (text) => (await connected((client) => client.query(text))).rows;
const scrape = async (url = stack.url) => (await fetch(`${url}/metrics`)).text();

async function doctor(env = {}) {
  const terminal = new Terminal(stack.env);
  const { code, stdout } = await terminal.warren(['doctor', '--json'], { env }).finally(() => terminal.close());
  const { items } = JSON.parse(stdout);
  const having = (wanted) => items.filter(({ status }) => status === wanted);
  const faults = Object.fromEntries(having('fault').map(({ check, detail }) => [check, detail]));
  return { code, stdout, faults, passed: having('ok').map(({ check }) => check) };
}

function itFollowsADelivery(requests) {
  it("follows a delivery from the sender's span to its last node, and tells nothing of its contents", async () => {
    await stack.deploy({ name: 'child', trigger: { type: 'manual' }, nodes: [last] });
    const http = { url: `${sink.url}/flaky?key={{ secrets.TOKEN }}`, method: 'POST', body: '{{ trigger }}' };
    await deployEndpoint('orders', [
      { id: 'post', type: 'http-request', retry: { attempts: 2, backoffMs: 10 }, config: http },
      { id: 'pause', type: 'wait', config: { seconds: 0.05 } },
      { id: 'ask', type: 'llm', config: { model: 'small', prompt: '{{ trigger.text }}' } },
      { id: 'sub', type: 'sub-workflow', config: { workflow: 'child' } },
      last,
    ]);
    const { traceId, runId } = await call('orders');
    const run = `${SENDER} > ${requests} > trigger rest-api > run`;
    const steps = ['reply', 'post', 'pause', 'ask > ai-gateway.chat.infer.v1', 'sub > run > step last', 'last'];
    await eventually(() =>
      expect(pathsOf(traceId)).toEqual(expect.arrayContaining(steps.map((step) => `${run} > step ${step}`))),
    );
    expect(pathsOf(traceId).filter((path) => !path.startsWith(SENDER))).toEqual([]);

    const named = (wanted) => collector.trace(traceId).filter(({ name }) => name === wanted);
    const attempts = named('step post');
    expect(attempts).toMatchObject([
      { status: { code: 2 }, facts: { 'error.type': 'HttpError', 'warren.step.attempt': 1 } },
      { facts: { 'warren.step.event': 'StepSucceeded', 'warren.node.type': 'http-request', 'warren.run.id': runId } },
    ]);
    expect(sink.requests.map(({ headers }) => headers.traceparent)).toEqual(
      attempts.map(({ spanId }) => `00-${traceId}-${spanId}-01`),
    );
    const [{ startTimeUnixNano, endTimeUnixNano }] = named('step pause');
    expect(BigInt(endTimeUnixNano) - BigInt(startTimeUnixNano)).toBeGreaterThanOrEqual(50_000_000n);
    expect(named('ai-gateway.chat.infer.v1')).toMatchObject([{ facts: { 'gen_ai.request.model': 'small' } }]);

    await eventually(() => {
      const lines = stack
        .logs()
        .split('\n')
        .filter((line) => line.includes(traceId) && line.includes(runId));
      expect(new Set(lines.map((line) => JSON.parse(line).msg))).toEqual(
        new Set(['Request', 'Inference', 'Run ended']),
      );
    });
    expect(collector.requests.map(({ body }) => body).join()).not.toMatch(
      new RegExp(`${SECRET}|${PAYLOAD}|${stack.adminKey}`),
    );
  });
}

describe('in one process', () => {
  useStack('one-process');
  itFollowsADelivery('POST');

  it('keeps apart the traces of runs that share commits, and leaves out one that its sender did not sample', async () => {
    const each = { id: 'each', type: 'loop', config: { items: [1, 2] }, nodes: [last] };
    await deployEndpoint('many', [each]);
    const unsampled = await call('many', { flags: '00' });
    await stack.waitForRun(unsampled.runId);
    for (const { traceId, runId } of await Promise.all(Array.from({ length: 10 }, () => call('many')))) {
      await eventually(() => {
        const steps = collector.trace(traceId).filter(({ path }) => path.includes(' > run > step'));
        expect(
          steps.map(({ facts }) => [facts['warren.run.id'], facts['warren.step.key'], facts['warren.node.type']]),
        ).toEqual([
          [runId, 'reply', 'webhook-response'],
          [runId, 'each[0].last', 'set'],
          [runId, 'each[1].last', 'set'],
          [runId, 'each', 'loop'],
        ]);
      });
    }
    expect(pathsOf(unsampled.traceId)).toEqual([]);
  });

  it('begins a trace for a faulty traceparent', async () => {
    await deployEndpoint('faulty', [last]);
    const faulty = await traceIdOfRun((await call('faulty', { traceId: '0'.repeat(32) })).runId);
    await eventually(() => expect(pathsOf(faulty)).toContain('root > POST > trigger rest-api > run > step last'));
  });

  it('reports a slot that is held up, and begins a trace when it fires', async () => {
    const trigger = { type: 'schedule', config: { schedule: '* * * * *', catchUp: 'all' } };
    const { id } = await stack.deploy({ name: 'timed', trigger, nodes: [last] });
    const lateness = async () => Number(/^warren_schedule_lateness_seconds (.*)/m.exec(await scrape())[1]);
    await eventually(async () => expect(await sql('SELECT FROM scheduler.progress')).toHaveLength(1));
    await connected(async (holder) => {
      await holder.query('BEGIN');
      await holder.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [`"scheduler".workflow.${id}`]);
      await sql(`UPDATE scheduler.progress SET next_at = date_trunc('minute', now()) - interval '3 minutes'`);
      expect(await lateness()).toBeGreaterThanOrEqual(180);
    });
    await eventually(async () => expect(await lateness()).toBeLessThan(60));
    await eventually(() => {
      const { traceId } = collector.spans().find(({ name }) => name === 'trigger schedule');
      expect(pathsOf(traceId)).toContain('root > trigger schedule > run > step last');
    });
    await stack.api('DELETE', `/workflows/${id}`);
  });

  it('ends the span of a run that is cancelled while it sleeps', async () => {
    await deployEndpoint('sleepy', [{ id: 'pause', type: 'wait', config: { seconds: 3600 } }]);
    const { traceId, runId } = await call('sleepy');
    await stack.api('POST', `/runs/${runId}/cancel`);
    await eventually(() =>
      expect(pathsOf(traceId)).toContain(`${SENDER} > POST > trigger rest-api > run > step reply`),
    );
  });

  it('exposes every metric that the dashboard and the alerts name', async () => {
    const exposed = await scrape();
    const named = new Set([...alertQueries, ...dashboardQueries].join(' ').match(/\b(warren|process)_\w+/g));
    expect(named.size).toBeGreaterThan(10);
    const isExposed = (name) => exposed.includes(`# TYPE ${name.replace(/_(bucket|count)$/, '')} `);
    expect([...named].filter((name) => !isExposed(name))).toEqual([]);
  });

  it('is found healthy by the doctor', async () => {
    const { code, faults, passed } = await doctor();
    expect({ code, faults }).toEqual({ code: 0, faults: {} });
    expect(passed).toEqual(
      expect.arrayContaining([
        'durability',
        'migrations',
        'encryption key',
        'outbox',
        'dead letters',
        'schedules',
        'triggers',
      ]),
    );
  }, 120_000);
});

describeWithBroker('in separate processes', () => {
  useStack('separate');
  itFollowsADelivery('POST > POST');

  it('goes on with the trace in the executor that takes a run over', async () => {
    await deployEndpoint('crash', [{ id: 'hang', type: 'http-request', config: { url: `${sink.url}/hanging` } }, last]);
    const { traceId } = await call('crash');
    await eventually(() => {
      expect(sink.requests.at(-1).url).toBe('/hanging');
      expect(pathsOf(traceId).join()).toContain('step reply');
    });
    await stack.restart('executor');
    const run = `${SENDER} > POST > POST > trigger rest-api > run`;
    const executorOf = (step) => collector.trace(traceId).find(({ path }) => path === `${run} > step ${step}`).resource;
    const [before, after] = await eventually(() => ['reply', 'last'].map(executorOf), { timeoutMs: 60_000 });
    expect(after['service.name']).toBe('warren-executor');
    expect(after['service.instance.id']).not.toBe(before['service.instance.id']);
  }, 120_000);

  it('has the doctor name each thing that is wrong, and no secret', async () => {
    const signed = { type: 'webhook', config: { secret: '{{ secrets.GONE }}' } };
    await stack.api('PUT', '/secrets/GONE', { value: SECRET });
    await stack.deploy({ name: 'unsigned', trigger: signed, nodes: [last] });
    await stack.api('DELETE', '/secrets/GONE');
    const connection = await connect(brokerUrl());
    const channel = await connection.createConfirmChannel();
    channel.publish(`${stack.env.WARREN_BUS_NAMESPACE}.events`, 'trigger.fired.v1', Buffer.from('not JSON'));
    await channel.waitForConfirms().finally(() => connection.close());
    await eventually(async () => expect(await scrape()).toContain('warren_dead_letters 1'));
    // Its id says that it was stored in 2023.
    await sql(`INSERT INTO ingress.outbox (id, due_at, routing_key, body)
               VALUES ('01890000-0000-7000-8000-000000000000', now() + interval '1 day', 'trigger.fired.v1', '{}');
               INSERT INTO scheduler.migrations (timestamp, name) VALUES (1, 'FromTheFuture1')`);
    const ingress = await scrape(stack.ingressUrls[0]);
    expect(ingress).toMatch(/^warren_outbox_oldest_age_seconds\{service="trigger-ingress"\} \d{8,9}\b/m);

    const DATABASE_URL = `${stack.databaseUrl}?options=-c%20synchronous_commit%3Doff`;
    const { code, faults, stdout } = await doctor({ DATABASE_URL, WARREN_ENCRYPTION_KEY: 'the-wrong-key' });
    expect(code).toBe(1);
    expect(faults).toEqual({
      durability: expect.stringContaining('synchronous_commit off'),
      migrations: 'A newer release has migrated scheduler.',
      'encryption key': expect.stringContaining('Another key encrypted'),
      outbox: expect.stringMatching(/waited \d{8,9} s/),
      'dead letters': '1 message could not be handled.',
      triggers: expect.stringMatching(/"unsigned" is failing.*GONE/),
    });
    expect(stdout).not.toMatch(new RegExp(`${SECRET}|the-wrong-key|${stack.adminKey}`));
  }, 120_000);
});
