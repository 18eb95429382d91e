import { eventually, startHttpServer, startStack } from '@warren/testing';
import pg from 'pg';
import { allRuns, inBothArrangements } from '../runs/test-support/stacks.ts';

const SECRET = 'a-value-for-nobody';

inBothArrangements((layout) => {
  let stack, model;
  let isThinking = Promise.resolve();
  beforeAll(async () => {
    model = await startHttpServer((_, response) => isThinking.then(() => response.end()));
    stack = await startStack(layout);
  }, 90_000);
  afterAll(() => Promise.all([stack?.stop(), model.close()]), 30_000);

  async function deployChat(name, config, reply) {
    const nodes = [
      { id: 'think', type: 'http-request', config: { url: model.url } },
      { id: 'reply', type: 'webhook-response', config: { body: { reply } } },
    ];
    const { id } = await stack.deploy({ name, trigger: { type: 'chat', config }, nodes });
    let calls = 0;
    async function say(message) {
      const url = `${stack.ingressUrls[calls++ % stack.ingressUrls.length]}/api/chat/${id}`;
      const body = JSON.stringify({ message, sessionId: 's' });
      const response = await fetch(url, { method: 'POST', headers: { 'x-api-key': stack.adminKey }, body });
      return { runId: response.headers.get('x-warren-run-id'), ...(await response.json()) };
    }
    return { id, say };
  }

  it('gives the caller a secret that the workflow tells, and keeps it out of the history', async () => {
    await stack.api('PUT', '/secrets/CODE', { value: SECRET });
    const { say } = await deployChat('telling', {}, 'It is {{ secrets.CODE }}');
    expect((await say('one')).reply).toBe(`It is ${SECRET}`);
    const { trigger } = await stack.waitForRun((await say('two')).runId);
    expect(trigger.history).toMatchObject([{ content: 'one' }, { content: expect.stringMatching(/^It is /) }]);

    const database = new pg.Client(stack.databaseUrl);
    await database.connect();
    const { rows } = await database.query('SELECT * FROM ingress.chat_turns').finally(() => database.end());
    expect(JSON.stringify([rows, trigger, stack.logs()])).not.toContain(SECRET);
  });

  it('keeps every message of a session, in order and with its whole history, through a kill -9', async () => {
    const thought = Promise.withResolvers();
    isThinking = thought.promise;
    const { id, say } = await deployChat('slow', { responseTimeoutSeconds: 0 }, 're: {{ trigger.message }}');
    const messages = ['a', 'b', 'c', 'd'];
    const runIds = [];
    for (const message of messages) runIds.push((await say(message)).runId);
    await eventually(async () => expect(await allRuns(stack, id)).toMatchObject([{ id: runIds[0] }]));

    await stack.restart('trigger-ingress');
    thought.resolve();
    const histories = [];
    for (const runId of runIds) {
      const { trigger } = await stack.waitForRun(runId, { timeoutMs: 45_000 });
      histories.push(trigger.history.map(({ content }) => content));
    }
    expect(histories).toEqual(messages.map((_, at) => messages.slice(0, at).flatMap((text) => [text, `re: ${text}`])));
    expect((await allRuns(stack, id)).map((run) => run.id)).toEqual(runIds.toReversed());
  }, 90_000);
});
