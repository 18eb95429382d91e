import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, startHttpServer, startStack } from '@warren/testing';
import { allRuns, inBothArrangements } from '../runs/test-support/stacks.ts';

const fail = (config = {}) => ({ id: 'stop', type: 'fail', config: { message: 'Out of stock', ...config } });

inBothArrangements((layout) => {
  let stack, server;
  beforeAll(async () => {
    stack = await startStack(layout);
    server = await startHttpServer(({ url, headers }, response) => {
      response.writeHead(url === '/fine' ? 200 : 500).end(`http://${headers.host}${url}`);
    });
  }, 120_000);
  afterAll(() => Promise.all([stack?.stop(), server?.close()]));

  /** An organisation of its own, so that no test hears of another's failures. */
  async function organisation() {
    const created = await stack.api('POST', '/organisations', {
      name: crypto.randomUUID(),
      ownerEmail: 'a@example.com',
    });
    const as = { key: created.body.key };
    const api = (method, path, body?) => stack.api(method, path, body, as);
    const deploy = (name, type, config, nodes = [], more = {}) =>
      stack.deploy({ name, trigger: { type, config }, nodes, ...more }, as);
    const runsOf = ({ id }) => allRuns({ api }, id);
    return {
      api,
      deploy,
      runsOf,
      async run(name, nodes, more?) {
        const { id } = await deploy(name, 'manual', {}, nodes, more);
        return stack.waitForRun((await api('POST', `/workflows/${id}/runs`, { input: { order: 7 } })).body.runId, as);
      },
      async heard(handler, count) {
        await eventually(async () => expect(await runsOf(handler)).toHaveLength(count));
        return Promise.all((await runsOf(handler)).map(async ({ id }) => (await stack.waitForRun(id, as)).trigger));
      },
    };
  }

  it('tells its own organisation all about a failure, and none of the secret that a server echoed', async () => {
    const [ours, theirs] = [await organisation(), await organisation()];
    const [handler, foreign] = [await ours.deploy('alert', 'error', {}), await theirs.deploy('alert', 'error', {})];
    await ours.api('PUT', '/secrets/URL', { value: `${server.url}/hook/c0ffee1234` });
    const call = {
      id: 'call',
      type: 'http-request',
      description: 'Tell the ERP',
      config: { url: '{{ secrets.URL }}' },
    };
    const run = await ours.run('orders', [{ id: 'each', type: 'loop', config: { items: [1] }, nodes: [call] }]);
    const [trigger] = await ours.heard(handler, 1);
    expect(trigger).toEqual({
      error: {
        message: 'The server answered 500.',
        type: 'HttpError',
        code: 'HttpError',
        severity: 'error',
        timestamp: run.finishedAt,
        stackTrace:
          'HttpError: The server answered 500.\n    at call (http-request)\n    at each[0] (loop)\n    at orders (version 1)',
      },
      workflow: { workflowId: run.workflowId, workflowName: 'orders', executionId: run.id },
      node: { nodeId: 'call', nodeType: 'http-request', nodeName: 'Tell the ERP' },
      context: expect.objectContaining({
        step: 'each[0].call',
        details: expect.objectContaining({ body: '[secret URL]' }),
      }),
      inputData: { order: 7 },
      errorMetadata: { severity: 'error', hasStackTrace: true },
    });
    expect(await theirs.runsOf(foreign)).toEqual([]);
  });

  it("filters by workflow, node type and severity, which a fail node may change from the workflow's", async () => {
    const { deploy, run, heard } = await organisation();
    const all = await deploy('all', 'error', { includeStackTrace: false });
    const byName = await deploy('by-workflow', 'error', { filterByWorkflowIDs: ['quiet'] });
    const byType = await deploy('by-type', 'error', { filterByNodeTypes: ['http-request'] });
    const critical = await deploy('by-severity', 'error', { filterBySeverity: ['Critical'] });
    await run('quiet', [fail({ severity: 'warning' })], { severity: 'critical' });
    await run('loud', [fail()], { severity: 'critical' });
    await run('calls', [{ id: 'call', type: 'http-request', config: { url: server.url } }]);
    expect((await heard(all, 3)).map(({ error }) => error.stackTrace)).toEqual([null, null, null]);
    const names = async (handler) => (await heard(handler, 1))[0].workflow.workflowName;
    expect([await names(byName), await names(critical), await names(byType)]).toEqual(['quiet', 'loud', 'calls']);
  });

  it('is not set off by an error workflow that fails, by a second one, or by what either runs', async () => {
    const { deploy, run, heard, runsOf } = await organisation();
    const helper = await deploy('helper', 'manual', {}, [fail()]);
    const first = await deploy('first', 'error', {}, [fail()]);
    const second = await deploy('second', 'error', {}, [
      { id: 'help', type: 'sub-workflow', config: { workflow: 'helper' } },
    ]);
    await run('orders', [fail()]);
    await Promise.all([heard(first, 1), heard(second, 1)]);
    await sleep(1000);
    expect((await Promise.all([first, second, helper].map(runsOf))).flat().map(({ status }) => status)).toEqual([
      'failed',
      'failed',
      'failed',
    ]);
  });

  it('retries a failing run as often as retry-run allows, and then stops', async () => {
    const { deploy, run, heard } = await organisation();
    const handler = await deploy('again', 'error', {}, [{ id: 'retry', type: 'retry-run', config: { maxRetries: 2 } }]);
    await run('flaky', [{ id: 'call', type: 'http-request', config: { url: `${server.url}/flaky` } }]);
    expect((await heard(handler, 3)).map(({ context }) => context.retries)).toEqual([2, 1, 0]);
    expect(server.requests.filter(({ url }) => url === '/flaky')).toHaveLength(3);
  });

  it('shows an approval on a GET, decides on a POST only, and only once, across kill -9', async () => {
    const { api, deploy } = await organisation();
    const send = {
      id: 'send',
      type: 'http-request',
      config: { method: 'POST', url: `${server.url}/fine`, body: '{{ approvals.ask }}' },
    };
    const { id } = await deploy('asks', 'manual', {}, [
      send,
      { id: 'ask', type: 'approval', config: { message: '<b>Pay</b>?' } },
    ]);
    const { runId } = (await api('POST', `/workflows/${id}/runs`)).body;
    const runNow = async () => (await api('GET', `/runs/${runId}`)).body;
    await eventually(async () => expect((await runNow()).status).toBe('waiting'));
    await stack.restart('executor');
    const { pathname, search } = new URL(server.requests.at(-1).body);
    const link = stack.url + pathname + search;

    const html = await (await fetch(`${link}&decision=approved`)).text();
    expect([html.includes('&#60;b&#62;Pay'), html.includes('<b>'), (await runNow()).status]).toEqual([
      true,
      false,
      'waiting',
    ]);
    const post = async (decision, url = link) =>
      (await fetch(url, { method: 'POST', body: new URLSearchParams({ decision }) })).status;
    expect([
      await post('approved', `${link}0`),
      await post('maybe'),
      await post('approved'),
      await post('rejected'),
    ]).toEqual([404, 400, 200, 409]);
    await eventually(async () => expect((await runNow()).nodes.ask.output?.decision).toBe('approved'));
    expect(stack.logs()).not.toContain(search.slice(-64));
  }, 120_000);
});
