import { eventually, startHttpServer, startStack } from '@warren/testing';
import pg from 'pg';
import { allRuns, deliver, inBothArrangements, inParallel, SECRET, webhookTrigger } from './test-support/stacks.ts';

const set = (id, values, more = {}) => ({ id, type: 'set', config: { values }, ...more });
const reply = (config) => ({ id: 'reply', type: 'webhook-response', config });
const restTrigger = (endpointPath, more = {}) => ({ type: 'rest-api', config: { endpointPath, ...more } });

inBothArrangements((layout) => {
  let stack, server;
  beforeAll(async () => {
    stack = await startStack(layout);
    server = await startHttpServer(({ url, headers, body }, response) => {
      if (url === '/echo') response.setHeader('content-type', 'application/json').end(body);
      else
        response
          .writeHead(500)
          .end(`http://${headers.host}${url} ${encodeURIComponent(`http://${headers.host}${url}`)}`);
    });
  }, 120_000);
  afterAll(() => Promise.all([stack?.stop(), server?.close()]));

  const call = (url, body) =>
    fetch(url, { method: 'POST', headers: { 'x-api-key': stack.adminKey, 'content-type': 'application/json' }, body });

  it.each([
    ['a large integer', '{"id":9007199254740993}'],
    ['NUL', '{"s":"x\\u0000y"}'],
    ['a lone surrogate', '{"s":"\\ud83d"}'],
    ['text that looks like a template', '{"s":"{{ secrets.X }}"}'],
    ['a key named __proto__', '{"__proto__":{"admin":true}}'],
    [
      'nine megabytes',
      JSON.stringify(Object.fromEntries(Array.from({ length: 900 }, (_, at) => [`f${at}`, 'é'.repeat(5000)]))),
    ],
  ])('carries %s from a webhook through a call to the API', async (name, body) => {
    const workflow = await stack.deploy({
      name,
      trigger: webhookTrigger({ maxBodySize: 10 * 2 ** 20 }),
      nodes: [
        {
          id: 'call',
          type: 'http-request',
          config: { method: 'POST', url: `${server.url}/echo`, body: '{{ trigger.body }} ' },
        },
      ],
    });
    const { runId } = await deliver(workflow.url, body, 'once');
    expect((await stack.waitForRun(runId)).status).toBe('succeeded');
    expect(server.requests.at(-1).body === body).toBe(true);
    for (const path of [`/runs/${runId}`, `/runs/${runId}/events`]) {
      expect((await stack.api('GET', path)).text.split(`"body":${body}`).length).toBeGreaterThanOrEqual(3);
    }
    expect(await allRuns(stack, workflow.id)).toHaveLength(1);
  });

  it('keeps secrets out of every table and log, when a failing server echoes one', async () => {
    await stack.api('PUT', '/secrets/HOOK', { value: `${server.url}/hook/c0ffee-path?key=c0ffee/query` });
    const workflow = await stack.deploy({
      name: 'echoed',
      trigger: webhookTrigger(),
      nodes: [{ id: 'call', type: 'http-request', config: { url: '{{ secrets.HOOK }}' } }],
    });
    const run = await stack.waitForRun((await deliver(workflow.url, '{}', 'once')).runId);
    expect(run.error).toMatchObject({ node: 'call', details: { body: '[secret HOOK] [secret HOOK]' } });

    const client = new pg.Client(stack.databaseUrl);
    await client.connect();
    const { rows: tables } = await client.query(
      `SELECT schemaname || '.' || tablename AS name FROM pg_tables WHERE schemaname IN ('config', 'executor', 'ingress', 'scheduler')`,
    );
    const holding = [];
    const pattern = ['c0ffee(-path|/query|%2Fquery)', SECRET, stack.adminKey].join('|');
    for (const { name } of tables) {
      if ((await client.query(`SELECT FROM ${name} AS row WHERE row::text ~ $1`, [pattern])).rowCount)
        holding.push(name);
    }
    await client.end();
    expect([tables.length > 10, holding]).toEqual([true, []]);
    await eventually(() => expect(stack.logs()).toMatch(new RegExp(`"runId":"${run.id}".*"Run ended"`)));
    expect(stack.logs()).not.toMatch(new RegExp(pattern));
  });

  it('runs the new version as soon as a deployment answers, on every replica', async () => {
    for (const version of [1, 2, 3]) {
      await stack.deploy({
        name: 'versions',
        trigger: restTrigger('/api/version'),
        nodes: [reply({ body: { version } })],
      });
      for (const origin of stack.ingressUrls)
        expect(await (await call(`${origin}/api/version`, '{}')).json()).toEqual({ version });
    }
  });

  it('answers each synchronous caller with its own reply, at whichever replica it called', async () => {
    const nodes = [set('twice', '{{ trigger.n | times: 2 }}'), reply({ status: 201, body: { twice: '{{ twice }}' } })];
    await stack.deploy({ name: 'twice', trigger: restTrigger('/api/twice'), nodes });
    const origins = [stack.url, ...stack.ingressUrls];
    await inParallel(Array.from({ length: 90 }), async (_, n) => {
      const response = await call(`${origins[n % origins.length]}/api/twice`, `{"n":${n}}`);
      expect([response.status, await response.json()]).toEqual([201, { twice: 2 * n }]);
    });
  });

  it('answers 202 with the id of a run that outlasts the wait', async () => {
    const { url } = await stack.deploy({
      name: 'slow',
      trigger: restTrigger('/api/slow', { responseTimeoutSeconds: 0.2 }),
      nodes: [{ id: 'pause', type: 'wait', config: { seconds: 1.5 } }, reply({ body: 'late' })],
    });
    const response = await call(url, '{}');
    expect(response.status).toBe(202);
    expect((await stack.waitForRun((await response.json()).runId)).nodes.reply.output.body).toBe('late');
  });

  it("shows another organisation nothing of this one's, and runs nothing for it", async () => {
    const { key } = (await stack.api('POST', '/organisations', { name: 'Other', ownerEmail: 'other@example.com' }))
      .body;
    await stack.api('PUT', '/secrets/MINE', { value: 'only-mine' });
    const workflow = await stack.deploy({ name: 'mine', trigger: restTrigger('/api/mine'), nodes: [] });
    const { runId } = (await stack.api('POST', `/workflows/${workflow.id}/runs`, { input: {} })).body;
    for (const path of [
      `/runs/${runId}`,
      `/runs/${runId}/events`,
      `/workflows/${workflow.id}`,
      `/workflows/${workflow.id}/deliveries`,
    ]) {
      expect((await stack.api('GET', path, undefined, { key })).status).toBe(404);
    }
    expect((await fetch(workflow.url, { method: 'POST', headers: { 'x-api-key': key } })).status).toBe(401);

    const theirs = await stack.deploy(
      { name: 'mine', trigger: { type: 'manual' }, nodes: [set('peek', '{{ secrets.MINE }}')] },
      { key },
    );
    const started = await stack.api('POST', `/workflows/${theirs.id}/runs`, {}, { key });
    expect((await stack.waitForRun(started.body.runId, { key })).error.message).toContain(
      'secrets.MINE is not defined',
    );
  });
});
