import { deployWorkflow, invalidInput, limits, putSecret } from '@warren/contracts';
import { ID, AT, KEY, send, startApi } from '../test-support/api.ts';

let api, puts;
beforeAll(async () => {
  api = await startApi();
  puts = await api.standIn(putSecret, { name: 'A', version: 1, createdAt: AT, updatedAt: AT });
});
beforeEach(() => void puts.splice(0));
afterAll(() => api.stop());

const put = (body, headers = {}) => api.call('PUT', '/secrets/A', { body, headers });
const BODY = '{"value":"é€"}';
const fieldsOf = ({ status, json }) => [status, ...json.errors.map(({ field }) => field)];

describe('keys', () => {
  const putWith = (headers) => send(api.url, { method: 'PUT', path: '/api/v1/secrets/A', headers, body: BODY });

  it.each([
    { authorization: `Bearer ${KEY}` },
    { authorization: `bearer  ${Buffer.from(KEY).toString('latin1')}` },
    { authorization: 'Bearer of-a-gateway', 'x-api-key': KEY },
  ])('takes %j', async (headers) => {
    expect((await putWith(headers)).status).toBe(200);
  });

  it.each([{}, { authorization: 'Bearer' }, { authorization: `Basic ${KEY}` }, { 'x-api-key': 'no' }])(
    'refuses %j',
    async (headers) => {
      expect(await putWith(headers)).toMatchObject({
        status: 401,
        headers: { 'www-authenticate': 'Bearer', 'content-type': 'application/problem+json' },
      });
      expect(puts).toEqual([]);
    },
  );
});

describe('bodies', () => {
  it.each([
    ["curl's default type", BODY, 'application/x-www-form-urlencoded'],
    ['a malformed type', BODY, 'json'],
    ['a BOM', `\uFEFF${BODY}\r\n`, 'application/json'],
    ['UTF-16LE', Buffer.from(`\uFEFF${BODY}`, 'utf16le'), 'text/plain'],
    ['UTF-16BE', Buffer.from(BODY, 'utf16le').swap16(), 'application/json'],
  ])('reads %s', async (_name, body, type) => {
    await put(body, { 'content-type': type });
    expect(puts).toMatchObject([{ value: 'é€' }]);
  });

  it.each([
    ['{"value": hunter2}', 'cannot be read as JSON'],
    ['value=hunter2', 'cannot be read as JSON'],
    ['{"value":"hunter2"', 'at position 18'],
    ['["hunter2"]', 'must be a JSON object'],
    ['', 'value: Required.'],
    [Buffer.from([0x7b, 0xe9]), 'not valid UTF-8'],
    ['['.repeat(101), 'limit of 100 levels'],
  ])('says what is wrong with body %#, without quoting it', async (body, reason) => {
    const { status, json, text } = await put(body);
    expect([status, json.detail]).toEqual([400, expect.stringContaining(reason)]);
    expect(text + api.logs.join()).not.toContain('hunter2');
  });

  it.each([{}, { 'transfer-encoding': 'chunked' }])('refuses one past the limit, sent with %j', async (headers) => {
    expect((await put(BODY.padEnd(limits.managementBodyBytes - 3), headers)).status).toBe(200);
    const { status, json } = await put(BODY.padEnd(limits.managementBodyBytes - 2), headers);
    expect([status, json.detail]).toEqual([413, expect.stringContaining(`${limits.managementBodyBytes} bytes`)]);
  });

  it('refuses a compressed one', async () => {
    expect((await put(BODY, { 'content-encoding': 'gzip' })).status).toBe(415);
  });

  it('passes a file on as text, and its faults back with their lines', async () => {
    const errors = [{ field: 'nodes[0].type', message: 'Unknown.', fix: 'Use `set`.', line: 3, column: 11 }];
    const calls = await api.standIn(deployWorkflow, () => Promise.reject(invalidInput(errors)));
    const { json } = await api.call('POST', '/workflows', { body: Buffer.from('\uFEFFname: Größe', 'utf16le') });
    expect(calls).toMatchObject([{ source: 'name: Größe' }]);
    expect(json).toMatchObject({ status: 400, errors });
  });
});

describe('fields', () => {
  it('names every unknown and faulty one, and never takes an actor', async () => {
    const body = '{"valeu":1,"actor":{},"name":"B","__proto__":{}}';
    const fields = ['name', 'actor', 'valeu', 'actor', 'name', '__proto__', 'value'];
    expect(fieldsOf(await api.call('PUT', '/secrets/1A?actor=x', { body }))).toEqual([400, ...fields]);
    expect(puts).toEqual([]);
  });

  it.each([
    ['limit=501', 'limit'],
    ['limit=many', 'limit'],
    ['status=failed&status=queued', 'status'],
    ['workflow=by-name', 'workflow'],
    ['constructor=1', 'constructor'],
  ])('refuses the query %s', async (query, field) => {
    expect(fieldsOf(await api.call('GET', `/runs?${query}`))).toEqual([400, field]);
  });

  it('names a faulty header, and keeps what the route decides from the client', async () => {
    const headers = { 'idempotency-key': 'k'.repeat(1001) };
    expect(fieldsOf(await api.call('POST', `/workflows/${ID}/runs`, { headers }))).toEqual([400, 'Idempotency-Key']);
    const body = '{"enabled":true}';
    expect(fieldsOf(await api.call('POST', `/workflows/${ID}/disable`, { body }))).toEqual([400, 'enabled']);
  });

  it('keeps the problem short when there are very many faults', async () => {
    const body = JSON.stringify({ name: 'k', scopes: Array(100_000).fill('x') });
    expect((await api.call('POST', '/keys', { body })).json.errors.length).toBeLessThanOrEqual(50);
  });
});

it.each([
  ['GET', '/secrets/A', 'PUT, DELETE'],
  ['PUT', '/workflows?name=w', 'GET, POST'],
  ['GET', '/secrets/rotate', 'POST, PUT, DELETE'],
  ['POST', '/openapi.json', 'GET'],
])('answers %s %s with 405', async (method, path, allow) => {
  expect(await api.call(method, path)).toMatchObject({ status: 405, headers: { allow }, json: { status: 405 } });
});

it.each([
  ['/runs/not-an-id', 404],
  [`/runs/${ID}/nothing`, 404],
  ['/usage/nothing', 404],
  ['/runs/%zz', 400],
  ['/variables/a%00', 400],
  ['/runs', 503],
])('answers GET %s with a %i problem', async (path, status) => {
  expect(await api.call('GET', path)).toMatchObject({ status, json: { status } });
});
