import { getRunReply, runReplied } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { respondWith, usePlatform } from '../../test-support/platform.ts';
import { deployEndpoint } from '../../test-support/triggers.ts';

const platform = usePlatform({ replicas: 2 });

const answerFor = async (reply, config = {}) => (await deployEndpoint(platform, config, { run: () => reply })).call();

/** Calls an endpoint whose run goes on until the test gives it a reply. */
async function callSlowRun(config = {}, headers = {}, init = {}) {
  const started = Promise.withResolvers();
  const endpoint = await deployEndpoint(platform, config, { run: (firing) => void started.resolve(firing) });
  const answer = endpoint.call({}, headers, init);
  return { endpoint, answer, ...(await started.promise) };
}

it('gives each of many callers its own reply, through the replica that it called', async () => {
  const { id, call } = await deployEndpoint(platform);
  const numbers = Array.from({ length: 40 }, (_, n) => n);
  const answers = await Promise.all(numbers.map((n) => call({ n }, {}, { replica: platform.replicas[n % 2] })));
  expect(answers.map(({ body }) => body.n)).toEqual(numbers);
  const firings = platform.announcements.filter(({ workflowId }) => workflowId === id);
  expect(new Set(firings.map(({ replyTo }) => replyTo)).size).toBe(2);
});

it.each([
  [{ id: 9007199254740993n }, 'application/json', '{"id":9007199254740993}'],
  [false, 'application/json', 'false'],
  ['<script>é', 'text/plain; charset=utf-8', '<script>é'],
  [null, null, ''],
])('sends the body %p as %s', async (body, type, text) => {
  const answer = await answerFor(respondWith(body, { status: 201 }));
  expect([answer.status, answer.headers.get('content-type'), answer.text]).toEqual([201, type, text]);
});

it('sends HTML if the workflow says so, in a sandbox that the workflow cannot lift', async () => {
  const headers = { 'Content-Type': 'text/html', 'Content-Security-Policy': 'img-src *' };
  expect(Object.fromEntries((await answerFor(respondWith('<p>', { headers }))).headers)).toMatchObject({
    'content-type': 'text/html',
    'content-security-policy': expect.stringMatching(/^img-src \*, sandbox (?!.*same-origin)/),
    'x-content-type-options': 'nosniff',
  });
});

it('lets a reply set no header of the connection, of the framing or of Warren', async () => {
  const forbidden = ['Content-Length', 'Transfer-Encoding', 'Connection', 'Upgrade', 'Trailer', 'Content-Encoding'];
  const headers = {
    ...Object.fromEntries([...forbidden, 'X-Warren-Run-Id', 'X-Request-Id', 'bad name'].map((name) => [name, 'gzip'])),
    Location: '/café\r\nx-injected: 1\ud83d',
  };
  const answer = await answerFor(respondWith('whole', { status: 302, headers }));
  expect([answer.status, answer.text]).toEqual([302, 'whole']);
  expect([...answer.headers.values()]).not.toContain('gzip');
  expect(answer.headers.get('location')).toBe('/caf%C3%A9%0D%0Ax-injected: 1%EF%BF%BD');
});

it.each([204, 205, 304])('sends no body with status %d', async (status) => {
  const answer = await answerFor(respondWith({ a: 1 }, { status }));
  expect([answer.status, answer.headers.get('content-type')]).toEqual([status, null]);
});

it.each([
  ['succeeded', 200, { status: 'succeeded' }],
  ['failed', 500, { code: 'RunFailed' }],
  ['cancelled', 500, { code: 'RunCancelled' }],
])('answers a run that %s without a reply with %d', async (status, httpStatus, body) => {
  const answer = await answerFor({ kind: 'ended', status });
  expect(answer).toMatchObject({ status: httpStatus, body: { ...body, runId: answer.headers.get('x-warren-run-id') } });
});

it('withholds a 2xx reply that breaks the response schema, and tells the owner', async () => {
  const responseSchema = { type: 'object', required: ['total'] };
  expect((await answerFor(respondWith({ total: 1 }), { responseSchema })).status).toBe(200);
  expect((await answerFor(respondWith('gone', { status: 404 }), { responseSchema })).status).toBe(404);

  const endpoint = await deployEndpoint(platform, { responseSchema }, { run: () => respondWith({ internal: 1 }) });
  const { body, text } = await endpoint.call();
  expect(body).toMatchObject({ status: 500, code: 'InvalidResponse', runId: expect.any(String) });
  expect(text).not.toMatch(/internal"|total/);
  expect(await platform.health(endpoint.id)).toMatchObject({
    status: 'failing',
    lastError: { message: expect.stringContaining('total: Is required') },
  });
});

it.each([0, 0.1])('answers 202 with the run’s id after a wait of %d s', async (responseTimeoutSeconds) => {
  const { answer, runId, replyTo } = await callSlowRun({ responseTimeoutSeconds });
  const { status, body, headers } = await answer;
  expect([status, body, headers.get('location')]).toEqual([202, { runId }, `/api/v1/runs/${runId}`]);
  expect(replyTo === undefined).toBe(responseTimeoutSeconds === 0);
});

it('answers 202 when its process stops', async () => {
  const replica = await platform.addReplica();
  const { answer, runId } = await callSlowRun({ responseTimeoutSeconds: 300 }, {}, { replica });
  await replica.stop();
  expect(await answer).toMatchObject({ status: 202, body: { runId } });
});

it('fetches a reply that the notice leaves out', async () => {
  // Too short a wait for a second question, so only the notice can bring the reply in time.
  const { answer, runId, replyTo } = await callSlowRun({ responseTimeoutSeconds: 2 });
  platform.asked.length = 0;
  await eventually(() => expect(platform.asked.at(-1)).toBe(getRunReply.routingKey));
  platform.replies.set(runId, respondWith('large'));
  platform.bus.notify(runReplied, { runId }, { to: replyTo });
  expect((await answer).text).toBe('large');
});

it('finds the reply when the notice is lost', async () => {
  const { answer, runId } = await callSlowRun();
  platform.replies.set(runId, respondWith('found'));
  expect((await answer).text).toBe('found');
});

it('answers every repeat of a call that is still waiting', async () => {
  const headers = { 'idempotency-key': 'k' };
  const { endpoint, answer, runId, replyTo } = await callSlowRun({}, headers);
  const repeats = platform.replicas.slice(0, 2).map((replica) => endpoint.call({}, headers, { replica }));
  await eventually(async () => expect(await platform.deliveries(endpoint.id)).toHaveLength(3));
  const reply = respondWith('done');
  platform.replies.set(runId, reply);
  platform.bus.notify(runReplied, { runId, reply }, { to: replyTo });
  expect((await Promise.all([answer, ...repeats])).map(({ text }) => text)).toEqual(['done', 'done', 'done']);
});
