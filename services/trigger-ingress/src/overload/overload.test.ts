import { randomUUID } from 'node:crypto';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { getBacklog, Refusal, runReplied } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { deployListener, serveStream } from '../listeners/test-support/listeners.ts';
import { respondWith, usePlatform } from '../test-support/platform.ts';
import { deployEndpoint, deployWebhook } from '../test-support/triggers.ts';
import { CONTACT, deployForm } from '../visitors/form/test-support/forms.ts';

const MIB = 1024 * 1024;
const platform = usePlatform({
  env: {
    WARREN_MAX_BACKLOG: '10',
    WARREN_MAX_OUTAGE_BACKLOG: '25',
    WARREN_MAX_REQUESTS: '10',
    WARREN_MAX_BODIES_MIB: '64',
  },
});

let executor;
beforeEach(() => (executor = { isAway: false, isStalled: false, queued: [], questions: 0 }));
beforeAll(() =>
  platform.bus.handle(getBacklog, ({ runIds }) => {
    executor.questions++;
    if (executor.isAway) throw new Refusal('Unavailable', 'The executor is away.');
    return { arrived: executor.isStalled ? [] : runIds, queued: executor.queued };
  }),
);

/** Once a second question comes, ingress has taken in the answer to the first. */
async function ingressHears() {
  const { questions } = executor;
  await eventually(() => expect(executor.questions).toBeGreaterThan(questions + 1));
}

const newOrganisation = () => ({ organisationId: randomUUID() });
const statusesOf = (count, send) => Array.fromAsync({ length: count }, async () => (await send()).status);
const times = (count, status) => Array(count).fill(status);
const answers = (status, send) =>
  eventually(async () => {
    const answer = await send();
    expect(answer.status).toBe(status);
    return answer;
  });

async function refusalsFor(limit) {
  const { text } = await platform.send('/metrics', { method: 'GET' });
  return Number(new RegExp(`warren_overload_refusals_total\\{limit="${limit}"\\} (\\d+)`).exec(text)[1]);
}

function expectRefusal({ status, headers, body }, expected) {
  expect([status, body.code]).toEqual([expected, 'Overloaded']);
  expect(Number(headers.get('retry-after'))).toBeGreaterThanOrEqual(5);
}

/** A request whose body lacks its last byte. */
function beginUpload(path, bytes) {
  const upload = request(platform.replicas[0].url + path, { method: 'POST', headers: { 'content-length': bytes + 1 } });
  upload.on('error', () => undefined).write(Buffer.alloc(bytes));
  return upload;
}

it('refuses a workflow whose deliveries do not reach the executor, and no other', async () => {
  executor.isStalled = true;
  const owner = newOrganisation();
  const [hook, sibling] = [await deployWebhook(platform, {}, owner), await deployWebhook(platform, {}, owner)];
  const stranger = await deployWebhook(platform, {}, newOrganisation());
  const before = await refusalsFor('backlog');
  expect(await statusesOf(49, hook.deliver)).toEqual([...times(9, 202), ...times(40, 429)]);
  expectRefusal(await hook.deliver(), 429);
  expect((await refusalsFor('backlog')) - before).toBe(41);
  expect(await statusesOf(2, sibling.deliver)).toEqual([202, 429]);
  expect(await statusesOf(9, stranger.deliver)).toEqual(times(9, 202));

  const rows = (table) => platform.database.query(`SELECT * FROM ingress.${table} WHERE workflow_id = $1`, [hook.id]);
  expect(await rows('accepted_deliveries')).toHaveLength(9);
  const logged = await rows('unaccepted_deliveries');
  expect(logged[0].reason).toMatch('Too many runs are waiting');
  expect(logged.length).toBeLessThan(5);
  executor.isStalled = false;
  await answers(202, hook.deliver);
});

it('refuses while runs are queued, and holds back a listener, but still shows a form', async () => {
  const { organisationId } = platform;
  const hook = await deployWebhook(platform);
  const form = await deployForm(platform, { formFields: CONTACT });
  const stream = await serveStream();
  const listener = await deployListener(platform, 'sse', { sseEndpointUrl: stream.url });
  await stream.connected();
  executor.queued = [{ organisationId, workflowId: hook.id, runs: 10 }];
  await answers(429, hook.deliver);
  await ingressHears();
  expect((await platform.send(form.path, { method: 'GET' })).status).toBe(200);
  expectRefusal(await form.post({ name: 'Ada' }), 429);
  stream.send('data: held back\n\n');
  await ingressHears();
  expect(await listener.outputs()).toEqual([]);
  executor.queued = [];
  await eventually(async () => expect(await listener.outputs()).toMatchObject([{ rawData: 'held back' }]));
});

it('takes more while the executor is out of reach, up to a bound', async () => {
  Object.assign(executor, { isAway: true, isStalled: true });
  const hook = await deployWebhook(platform, {}, newOrganisation());
  await hook.deliver();
  await ingressHears();
  expect(await statusesOf(26, hook.deliver)).toEqual([...times(24, 202), 429, 429]);
  Object.assign(executor, { isAway: false, isStalled: false });
  await answers(202, hook.deliver);
});

it('bounds the callers who wait, and keeps room for another organisation', async () => {
  const firings = [];
  const slow = await deployEndpoint(platform, {}, { ...newOrganisation(), run: (firing) => void firings.push(firing) });
  const other = await deployEndpoint(platform, {}, newOrganisation());
  const waiting = Array.from({ length: 9 }, () => slow.call());
  await eventually(() => expect(firings).toHaveLength(9));
  expectRefusal(await answers(503, slow.call), 503);
  expect((await other.call()).status).toBe(200);

  for (const { runId, replyTo } of firings)
    platform.bus.notify(runReplied, { runId, reply: respondWith('done') }, { to: replyTo });
  expect((await Promise.all(waiting)).map(({ status }) => status)).toEqual(times(9, 200));
  expect(await refusalsFor('requests')).toBe(1);
});

it('bounds the bytes of bodies, also once decompressed, and frees those of senders who hang up', async () => {
  const owner = newOrganisation();
  const hook = await deployWebhook(platform, { maxBodySize: 10 * MIB }, owner);
  const other = await deployWebhook(platform, {}, newOrganisation());
  const uploads = Array.from({ length: 6 }, () => beginUpload(hook.path, 9.5 * MIB));
  const endpoint = await deployEndpoint(platform, {}, owner);
  // Not JSON, so that it is a 400 when there is room, and leaves no backlog.
  const packed = {
    body: gzipSync('{'.repeat(MIB)),
    headers: { 'content-encoding': 'gzip', 'content-type': 'application/json' },
  };
  const send = () => platform.send(endpoint.path, packed);
  expectRefusal(await answers(503, send), 503);
  expect((await other.deliver(JSON.stringify('x'.repeat(MIB - 2)))).status).toBe(202);
  expect(await refusalsFor('bytes')).toBeGreaterThan(0);
  for (const upload of uploads) upload.destroy();
  await answers(400, send);
});
