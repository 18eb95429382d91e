import { setTimeout as sleep } from 'node:timers/promises';
import { describeWithBroker, eventually, startHttpServer, startStack, startTcpProxy, brokerUrl } from '@warren/testing';
import pg from 'pg';
import { allRuns, deliver, inBothArrangements, inParallel, webhookTrigger } from './test-support/stacks.ts';

const COUNT = 200;
const numbers = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

const cleanups = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}, 60_000);

/** A workflow that calls out, waits, and calls out for each of three items. Calls take a while, so a kill cuts some. */
async function setUp(options) {
  const server = await startHttpServer(async (_, response) => {
    await sleep(150);
    response.end();
  });
  const stack = await startStack(options);
  cleanups.push(server.close, stack.stop);
  const call = (id, step) => ({
    id,
    type: 'http-request',
    config: { url: server.url, query: { run: '{{ execution.id }}', step } },
  });
  const workflow = await stack.deploy({
    name: 'durable',
    trigger: webhookTrigger(),
    nodes: [
      call('first', 'first'),
      { id: 'pause', type: 'wait', config: { seconds: 0.3 } },
      { id: 'each', type: 'loop', config: { items: [1, 2, 3] }, nodes: [call('call', 'each[{{ index }}].call')] },
    ],
  });
  const send = async (number) => {
    const { status, runId } = await deliver(workflow.url, `{"number":${number}}`, `delivery-${number}`);
    expect(status).toBe(202);
    return runId;
  };
  const calls = () =>
    Map.groupBy(server.requests, ({ url }) => [...new URL(url, server.url).searchParams.values()].join(' '));
  const allSucceed = (runIds) =>
    eventually(
      async () => {
        const runs = await allRuns(stack, workflow.id);
        expect(runs.map(({ id, status }) => `${id} ${status}`).sort()).toEqual(
          runIds.map((id) => `${id} succeeded`).sort(),
        );
      },
      { timeoutMs: 60_000, everyMs: 250 },
    );
  return { stack, server, send, calls, allSucceed };
}

async function storedEvents(stack) {
  const client = new pg.Client(stack.databaseUrl);
  await client.connect();
  const { rows } = await client.query(
    `SELECT stream_id, data FROM executor.events WHERE stream_type = 'run' ORDER BY version`,
  );
  await client.end();
  return rows.map(({ stream_id: run, data }) => ({ run, ...JSON.parse(data) }));
}

const stepsWith = (type, events) =>
  new Set(events.filter((event) => event.type === type).map(({ run, step }) => `${run} ${step}`));

inBothArrangements((layout) => {
  it('finishes 200 acknowledged webhooks across kill -9, and repeats no finished step', async () => {
    const { stack, server, send, calls, allSucceed } = await setUp(layout);
    const runIds = await inParallel(numbers(0, COUNT / 2 - 10), send);
    await eventually(() => expect(server.requests.length).toBeGreaterThan(COUNT));
    runIds.push(...(await inParallel(numbers(COUNT / 2 - 10, COUNT / 2), send)));
    await stack.kill();
    const before = await storedEvents(stack);
    await stack.restart();
    const upAt = Date.now();

    // A sender that is unsure sends the earlier ones again.
    const again = await inParallel(numbers(0, COUNT), send);
    expect(again.slice(0, COUNT / 2)).toEqual(runIds);
    await allSucceed(again);

    const finished = stepsWith('StepSucceeded', before);
    const cutOff = stepsWith('StepStarted', before).difference(finished);
    expect([finished.size > 0, cutOff.size > 0, calls().size]).toEqual([true, true, COUNT * 4]);
    for (const [step, requests] of calls()) {
      expect(requests.length).toBeLessThanOrEqual(cutOff.has(step) ? 2 : 1);
      expect(new Set(requests.map(({ headers }) => headers['idempotency-key'])).size).toBe(1);
    }
    const after = await storedEvents(stack);
    for (const run of new Set([...cutOff].map((step) => step.split(' ')[0]))) {
      const resumed = after.filter((event) => event.run === run)[before.filter((event) => event.run === run).length];
      expect(Date.parse(resumed.at) - upAt).toBeLessThan(15_000);
    }
  }, 180_000);
});

describeWithBroker('with RabbitMQ', () => {
  it("lets the surviving executor finish a dead one's runs", async () => {
    const { stack, server, send, allSucceed } = await setUp({ arrangement: 'separate', replicas: { executor: 2 } });
    const runIds = await inParallel(numbers(0, 40), send);
    await eventually(() => expect(server.requests.length).toBeGreaterThanOrEqual(40));
    await stack.kill('executor', 0);
    await allSucceed(runIds);
    expect(stack.logs()).toContain('Taking over a run');
  }, 180_000);

  it('keeps accepting webhooks while the broker is away, and runs each once when it is back', async () => {
    const broker = await startTcpProxy(brokerUrl());
    cleanups.push(broker.close);
    const { stack, send, calls, allSucceed } = await setUp({ arrangement: 'separate', env: { AMQP_URL: broker.url } });
    const runIds = [await send(0)];
    broker.cut();
    await eventually(async () => expect((await fetch(`${stack.url}/readyz`)).status).toBe(503));
    runIds.push(...(await inParallel(numbers(1, 20), send)));
    broker.restore();
    await allSucceed(runIds);
    expect([...calls().values()].map(({ length }) => length)).toEqual(Array(80).fill(1));
  }, 180_000);
});
