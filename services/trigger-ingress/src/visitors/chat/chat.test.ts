import { setTimeout as sleep } from 'node:timers/promises';
import { getHeldFiring, stringifyJson } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { respondWith, usePlatform } from '../../test-support/platform.ts';
import { FORM_TYPE, JSON_TYPE } from '../../test-support/triggers.ts';

const platform = usePlatform({ replicas: 2 });
const { key, actor } = platform.addKey();
const echo = ({ input }) => respondWith({ reply: `re: ${input.message}` });
const never = () => undefined;
const said = ({ history }) => history.map(({ content }) => content);

async function deployChat(config = {}, options = {}) {
  const id = await platform.deploy('chat', config, { run: echo, ...options });
  const path = `/api/chat/${id}`;
  const post = (body, headers = {}, init = {}) =>
    platform.send(path, {
      body: stringifyJson(body),
      headers: { ...JSON_TYPE, 'x-api-key': key, ...headers },
      ...init,
    });
  const say = (message, ...rest) => post({ message, sessionId: 's' }, ...rest);
  const fired = () => platform.announcements.filter(({ workflowId }) => workflowId === id);
  return { id, path, post, say, fired, inputOf: async (...given) => platform.inputOf(await say(...given)) };
}

it('answers with the reply, and gives the run every field', async () => {
  const { post } = await deployChat();
  const message = { message: 'hi\0\ud83d', sessionId: 's\0', userId: 'u1', userName: 'Ada', channel: 'slack' };
  const timestamp = '2030-01-01T00:00:00Z';
  const answer = await post({ ...message, timestamp, extra: 1 });
  expect([answer.status, answer.body]).toEqual([200, { reply: 're: hi\0\ud83d' }]);
  const currentMessage = { role: 'user', content: message.message, timestamp };
  expect(await platform.inputOf(answer)).toMatchObject({
    ...message,
    history: [],
    currentMessage,
    messageMetadata: { timestamp, historyLength: 0, isFirstMessage: true },
    body: { extra: 1 },
  });
  expect(await platform.inputOf(await post({ message: 'more', sessionId: 's\0' }))).toMatchObject({
    userId: actor.userId,
    userName: null,
    channel: 'web',
    history: [currentMessage, { role: 'assistant', content: 're: hi\0\ud83d', timestamp: expect.any(String) }],
    messageMetadata: { historyLength: 2, isFirstMessage: false },
  });
});

it('takes other field names, numbers for ids, and forms', async () => {
  const { post } = await deployChat({ messageField: 'event.text', sessionIdField: 'chat' });
  await post({ event: { text: 'one' }, chat: 9007199254740993n });
  const second = await post({}, FORM_TYPE, { body: 'event.text=two&chat=9007199254740993' });
  expect(said(await platform.inputOf(second))).toEqual(['one', 're: one']);
});

it('opens a session for a message that names none, and the same one for its repeat', async () => {
  const { post } = await deployChat();
  const open = async (headers) => (await post({ message: 'one' }, headers)).headers.get('x-warren-session-id');
  const sessionId = await open({ 'idempotency-key': 'k' });
  expect(await open({ 'idempotency-key': 'k' })).toBe(sessionId);
  expect(await open({})).not.toBe(sessionId);
  expect(said(await platform.inputOf(await post({ message: 'two', sessionId })))).toEqual(['one', 're: one']);
});

it('shows the last entries, or none', async () => {
  const short = await deployChat({ maxHistoryLength: 3 });
  const none = await deployChat({ includeHistory: false });
  for (const chat of [short, none]) for (const message of ['a', 'b']) await chat.say(message);
  expect(said(await short.inputOf('c'))).toEqual(['re: a', 'b', 're: b']);
  expect(await none.inputOf('c')).toMatchObject({ history: [], messageMetadata: { isFirstMessage: false } });
});

it('records what was said, and no error as a reply', async () => {
  const replies = {
    text: respondWith('plain'),
    other: respondWith({ n: 1 }),
    refused: respondWith('no', { status: 403 }),
    failed: { kind: 'ended', status: 'failed' },
  };
  const { say, inputOf } = await deployChat({}, { run: ({ input }) => replies[input.message] });
  for (const message of Object.keys(replies)) await say(message);
  expect(said(await inputOf('text'))).toEqual(['text', 'plain', 'other', '{"n":1}', 'refused', 'failed']);
});

it('drops the oldest entries of a history that would not fit a run', async () => {
  const { say, inputOf } = await deployChat({}, { run: () => respondWith('x'.repeat(5_000_000)) });
  for (const message of ['a', 'b', 'c']) await say(message);
  expect(said(await inputOf('d')).map((content) => content.slice(0, 1))).toEqual(['c', 'x']);
});

it("needs a key, and keeps each caller's and each workflow's sessions apart", async () => {
  const [chat, another] = [await deployChat(), await deployChat({ allowedRoles: 'user' })];
  await chat.say('private');
  expect((await chat.say('x', { 'x-api-key': '' })).status).toBe(401);
  expect((await another.say('x', { 'x-api-key': platform.addKey({ role: 'viewer' }).key })).status).toBe(403);
  expect(said(await chat.inputOf('x', { 'x-api-key': platform.addKey().key }))).toEqual([]);
  expect(said(await another.inputOf('x'))).toEqual([]);
});

it('gives each of many messages at two replicas the whole history before it', async () => {
  const { say, fired } = await deployChat({ maxHistoryLength: 50 });
  const messages = Array.from({ length: 12 }, (_, at) => `m${at}`);
  const answers = await Promise.all(messages.map((text, at) => say(text, {}, { replica: platform.replicas[at % 2] })));
  expect(answers.map(({ body }) => body.reply)).toEqual(messages.map((text) => `re: ${text}`));
  const order = fired().map(({ input }) => input.message);
  expect(order.toSorted()).toEqual(messages.toSorted());
  expect(fired().map(({ input }) => said(input))).toEqual(
    order.map((_, at) => order.slice(0, at).flatMap((text) => [text, `re: ${text}`])),
  );
});

it('holds a message until the one before it replies, even if its replica is gone and no notice comes', async () => {
  const replica = await platform.addReplica();
  const { id, say, post, fired } = await deployChat({ responseTimeoutSeconds: 0 }, { run: never });
  const first = (await say('a', {}, { replica })).body.runId;
  const second = (await say('b', {}, { replica })).body.runId;
  await replica.stop();
  await platform.deploy('chat', {}, { workflowId: id, run: echo });
  await post({ message: 'elsewhere', sessionId: 'another' });
  await sleep(600);
  expect(fired().map(({ input }) => input.message)).toEqual(['a', 'elsewhere']);
  const held = async (organisationId = platform.organisationId) =>
    (await platform.bus.call(getHeldFiring, { organisationId, runId: second })).firing;
  expect(await held()).toMatchObject({ workflowId: id, input: { message: 'b' } });
  expect(await held(id)).toBeNull();

  platform.replies.set(first, respondWith('late'));
  const { input, workflowVersion } = await platform.firingOf(second);
  expect([said(input), workflowVersion, await held()]).toEqual([['a', 'late'], 1, null]);
});

it('takes a repeat once, and counts it against no limit', async () => {
  const { say, fired, inputOf } = await deployChat({ rateLimit: { perMinute: 2 } });
  const repeats = [0, 1, 0].map((at) => say('a', { 'idempotency-key': 'k' }, { replica: platform.replicas[at] }));
  expect((await Promise.all(repeats)).map(({ body }) => body.reply)).toEqual(['re: a', 're: a', 're: a']);
  expect(said(await inputOf('b'))).toEqual(['a', 're: a']);
  expect((await say('c')).status).toBe(429);
  expect(fired()).toHaveLength(2);
});

it('refuses more than 100 open messages, and forgets old turns but not their keys', async () => {
  let isStuck = true;
  const run = (firing) => (isStuck ? undefined : echo(firing));
  const { say, fired } = await deployChat({ responseTimeoutSeconds: 0 }, { run });
  const { runId } = (await say('first', { 'idempotency-key': 'k' })).body;
  for (let count = 1; count < 100; count++) await say('more');
  expect((await say('too many')).status).toBe(429);
  isStuck = false;
  platform.replies.set(runId, respondWith('at last'));
  await eventually(() => expect(fired()).toHaveLength(100), { timeoutMs: 20_000 });
  expect(await platform.database.query('SELECT FROM ingress.chat_turns WHERE run_id = $1', [runId])).toEqual([]);
  expect((await say('first', { 'idempotency-key': 'k' })).body).toEqual({ runId });
  expect(await platform.database.query('SELECT FROM ingress.chat_turns WHERE run_id = $1', [runId])).toEqual([]);
});

it.each([
  [{}, 400, 'message: Is required.'],
  [{ message: '' }, 400, 'message: Must not be empty.'],
  [{ message: ['a'], sessionId: {} }, 400, 'message: Must be text.; sessionId: Must be text or a number.'],
  [{ message: 'a', sessionId: 'x'.repeat(501) }, 400, 'sessionId: Must not be longer than 500 characters.'],
  [['a'], 400, 'body: Must be a JSON object or a form.'],
  [{ message: 'x'.repeat(1024 * 1024) }, 413, 'The body is larger than the limit of 1048576 bytes.'],
])('names the fault of bad message %#', async (sent, status, detail) => {
  const { post } = await deployChat();
  expect((await post(sent)).body).toMatchObject({ status, detail });
});

it('takes only POST', async () => {
  const { status, headers } = await platform.send((await deployChat()).path, { method: 'GET' });
  expect([status, headers.get('allow')]).toEqual([405, 'POST']);
});
