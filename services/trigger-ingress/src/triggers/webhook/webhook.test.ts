import { gzipSync } from 'node:zlib';
import { sign } from '@octokit/webhooks-methods';
import { locateIngress } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { usePlatform } from '../../test-support/platform.ts';
import { deployWebhook, hmac, JSON_TYPE } from '../../test-support/triggers.ts';

const platform = usePlatform({ replicas: 2 });
const BARE_401 = { type: 'about:blank', title: 'Unauthorized', status: 401 };

it('stores a signed delivery, names its run, and fires it with the whole output', async () => {
  const hook = await deployWebhook(platform);
  const body = '{"event":"user.created","note":"{{ secrets.HOOK }}"}';
  const answer = await hook.deliver(body, { 'x-request-id': 'r-1' }, { query: '?source=a+b&tag=1&tag=2' });

  const runId = answer.headers.get('x-warren-run-id');
  expect([answer.status, answer.body]).toEqual([202, { runId }]);
  expect(await platform.firingOf(runId)).toEqual({
    runId,
    organisationId: platform.organisationId,
    workflowId: hook.id,
    workflowVersion: 1,
    firedAt: expect.any(String),
    requestId: 'r-1',
    input: {
      provider: 'generic',
      event_type: 'user.created',
      method: 'POST',
      headers: expect.objectContaining(JSON_TYPE),
      query: { source: 'a b', tag: ['1', '2'] },
      body: JSON.parse(body),
      parsed_data: JSON.parse(body),
      clientIP: '127.0.0.1',
      signatureVerified: true,
      request_s3_url: null,
    },
  });
});

it('listens at both paths, and at no other workflow’s id', async () => {
  const hook = await deployWebhook(platform);
  const manual = await platform.deploy('manual', {});
  const init = { body: '{}', headers: { 'x-webhook-signature': hmac('{}') } };
  const statusAt = async (path) => (await platform.send(path, init)).status;
  expect(await statusAt(`/workflows/webhook/${hook.id}`)).toBe(202);
  expect(await statusAt(`/api/webhook/${hook.id.toUpperCase()}/`)).toBe(202);
  for (const id of [manual, crypto.randomUUID(), 'abc', '%00', '%zz', '']) {
    expect(await statusAt(`/api/webhook/${id}`)).toBe(404);
  }
});

it.each([
  ['', 'X-Webhook-Signature is missing'],
  ['sha256=xyz', 'malformed'],
  [`sha1=${hmac('{}')}`, 'malformed'],
  ['sha256=00', 'does not match'],
  [`sha256=${hmac('{}')}00`, 'does not match'],
  [`sha256=${hmac('{ }')}`, 'does not match'],
  [`sha256=${hmac('{}', { secret: 'other' })}`, 'does not match'],
])('answers the signature "%s" with a bare 401, and tells the owner why', async (signature, reason) => {
  const hook = await deployWebhook(platform);
  expect((await hook.deliver('{}', { 'x-webhook-signature': signature })).body).toEqual(BARE_401);
  expect(await platform.deliveries(hook.id)).toMatchObject([
    { outcome: 'refused', reason: expect.stringContaining(reason), runId: null, clientAddress: '127.0.0.1' },
  ]);
});

it.each(['sha1', 'sha384', 'sha512'])('verifies %s when that is chosen, and then no other hash', async (hash) => {
  const hook = await deployWebhook(platform, { hashAlgorithm: hash });
  const signature = `${hash}=${hmac('{}', { hash }).toUpperCase()}`;
  expect((await hook.deliver('{}', { 'x-webhook-signature': signature })).status).toBe(202);
  expect((await hook.deliver('{}')).status).toBe(401);
});

it('verifies a compressed body that was signed before or after compression', async () => {
  const hook = await deployWebhook(platform);
  const [body, headers] = [gzipSync('{"a":1}'), { 'content-encoding': 'gzip' }];
  const signedAs = (content) => hook.deliver(body, { ...headers, 'x-webhook-signature': hmac(content) });
  expect((await platform.inputOf(await signedAs(body))).body).toEqual({ a: 1 });
  expect((await platform.inputOf(await signedAs('{"a":1}'))).body).toEqual({ a: 1 });
  expect((await signedAs('{"a":2}')).status).toBe(401);
  expect((await hook.send('not gzip', { ...headers, 'x-webhook-signature': '00' })).status).toBe(401);
});

it('makes one run of a delivery that reaches two replicas at once', async () => {
  const hook = await deployWebhook(platform, { provider: 'github' });
  const headers = { ...JSON_TYPE, 'x-github-delivery': 'd-1', 'x-hub-signature-256': await sign('test-key', '{}') };
  const answers = await Promise.all(
    Array.from({ length: 10 }, (_, at) => hook.send('{}', headers, { replica: platform.replicas[at % 2] })),
  );

  const { runId } = answers[0].body;
  expect(answers.map(({ status, body }) => [status, body.runId])).toEqual(Array(10).fill([202, runId]));
  await platform.firingOf(runId);
  expect(platform.announcements.filter(({ workflowId }) => workflowId === hook.id)).toHaveLength(1);
  const log = await platform.deliveries(hook.id);
  expect(log.map((entry) => `${entry.outcome} ${entry.runId}`).sort()).toEqual([
    `accepted ${runId}`,
    ...Array(9).fill(`duplicate ${runId}`),
  ]);
});

it('tells deliveries apart by key and by workflow, and takes each one that has no key', async () => {
  const [first, second] = [await deployWebhook(platform), await deployWebhook(platform)];
  const runOf = async (hook, key) => (await hook.deliver('{}', { 'idempotency-key': key })).body.runId;
  const runs = [await runOf(first, 'a'), await runOf(first, 'b'), await runOf(second, 'a')];
  runs.push(await runOf(first, ''), await runOf(first, ''));
  expect(new Set(runs).size).toBe(5);
  expect(await runOf(first, 'a')).toBe(runs[0]);
});

it('takes only the listed methods', async () => {
  const hook = await deployWebhook(platform, { httpMethod: ['get', 'PUT'] });
  expect(await platform.inputOf(await hook.deliver(null, {}, { method: 'GET' }))).toMatchObject({
    method: 'GET',
    body: null,
  });
  const refused = await hook.deliver();
  expect([refused.status, refused.headers.get('allow')]).toEqual([405, 'GET, PUT']);
});

it('ignores events that are not allowed, before it checks their schema', async () => {
  const requestSchema = { type: 'object', required: ['id'] };
  const hook = await deployWebhook(platform, { allowedEvents: ['order.*', 'refund'], requestSchema });
  const answerTo = async (body) => (await hook.deliver(JSON.stringify(body))).body;
  expect(await answerTo({ type: 'order.paid', id: 1 })).toEqual({ runId: expect.any(String) });
  expect(await answerTo({ type: 'refund' })).toMatchObject({ status: 400, errors: [{ field: 'id' }] });
  expect(await answerTo({ type: 'refunded\0\x1b[2J' })).toEqual({ runId: null });
  expect(await platform.deliveries(hook.id, { outcome: 'ignored' })).toMatchObject([
    { eventType: 'refunded\uFFFD\uFFFD[2J', reason: expect.stringContaining('allowedEvents') },
  ]);
});

it('requires headers, and stores no credential', async () => {
  platform.changeConfig(() => (platform.secrets.TENANT = 'tenant-sécret'));
  const requiredHeaders = { 'X-Tenant': '{{ secrets.TENANT }}', 'X-Trace': true };
  const hook = await deployWebhook(platform, { requiredHeaders });
  const good = { 'x-tenant': Buffer.from('tenant-sécret').toString('latin1'), 'x-trace': 't-1' };
  expect((await hook.deliver('{}', { ...good, 'x-tenant': 'hunter2' })).body).toEqual(BARE_401);
  expect((await hook.deliver('{}', { ...good, 'x-trace': '' })).body).toEqual(BARE_401);
  expect((await hook.reasons()).sort()).toEqual([
    'The required header X-Tenant has the wrong value.',
    'The required header X-Trace is missing.',
  ]);

  const names = ['authorization', 'proxy-authorization', 'x-api-key', 'cookie', 'x-warren-forward-token', 'forwarded'];
  const answer = await hook.deliver('{}', { ...good, ...Object.fromEntries(names.map((name) => [name, 'hunter2'])) });
  expect((await platform.inputOf(answer)).headers).toMatchObject({ 'x-trace': 't-1' });
  expect(await platform.writtenText()).not.toMatch(new RegExp(`hunter2|tenant-s|test-key|${hmac('{}')}`));
});

describe('the sender’s address', () => {
  const ipWhitelist = ['203.0.113.0/24', '2001:db8::/32'];

  it('is not taken from X-Forwarded-For when no proxy is trusted', async () => {
    const hook = await deployWebhook(platform, { ipWhitelist });
    expect((await hook.deliver('{}', { 'x-forwarded-for': '203.0.113.7' })).body).toEqual(BARE_401);
    expect(await hook.reasons()).toEqual(['The address 127.0.0.1 is not in ipWhitelist.']);
  });

  it('is the last one that a trusted proxy vouches for, and matches IPv4 ranges in its ::ffff: form', async () => {
    const replica = await platform.addReplica({ env: { WARREN_TRUSTED_PROXIES: '127.0.0.0/8' } });
    const hook = await deployWebhook(platform, { ipWhitelist });
    const from = (chain) => hook.deliver('{}', { 'x-forwarded-for': chain }, { replica });
    expect((await platform.inputOf(await from('::ffff:203.0.113.7'))).clientIP).toBe('203.0.113.7');
    expect((await from('2001:db8::1')).status).toBe(202);
    expect((await from('203.0.113.7, 198.51.100.1')).status).toBe(401);
  });

  it('is the one that the api reports, at any replica, but only with the token', async () => {
    const { url, token } = await platform.bus.call(locateIngress, {});
    expect(platform.replicas.map((replica) => replica.url)).toContain(url);
    const hook = await deployWebhook(platform, { ipWhitelist });
    const statusWith = async (given, replica) => {
      const headers = { 'x-warren-forward-token': given, 'x-warren-client-address': '203.0.113.7' };
      return (await hook.deliver('{}', headers, { replica })).status;
    };
    for (const replica of platform.replicas) {
      expect(await Promise.all([token, 'guess', ''].map((given) => statusWith(given, replica)))).toEqual([
        202, 401, 401,
      ]);
    }
  });
});

it('is unavailable while its secret is missing, and follows the secret when it changes', async () => {
  const hook = await deployWebhook(platform, { secret: '{{ secrets.LATER }}' });
  expect(await platform.health(hook.id)).toMatchObject({
    status: 'failing',
    lastError: { message: expect.stringContaining('secrets.LATER is not set') },
  });
  const refused = await hook.deliver();
  expect([refused.status, refused.headers.has('retry-after')]).toEqual([503, true]);
  expect(refused.text).not.toContain('LATER');

  platform.changeConfig(() => (platform.secrets.LATER = 'test-key'));
  expect((await hook.deliver()).status).toBe(202);
  platform.changeConfig(() => (platform.secrets.LATER = 'rolled'));
  await eventually(async () => expect((await hook.deliver()).status).toBe(401));
});

it('names a setting that a secret spoils, without the secret', async () => {
  platform.changeConfig(() => Object.assign(platform.secrets, { PLAIN: 'hunter3', ODD: 'hunter3 {{ vars.X }}' }));
  for (const name of ['PLAIN', 'ODD']) {
    const hook = await deployWebhook(platform, { ipWhitelist: `{{ secrets.${name} }}` });
    expect((await hook.deliver()).status).toBe(503);
    expect((await platform.health(hook.id)).lastError.message).toMatch(/IP address or a CIDR range/);
  }
  expect(await platform.writtenText()).not.toContain('hunter3');
});
