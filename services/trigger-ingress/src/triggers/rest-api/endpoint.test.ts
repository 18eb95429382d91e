import { usePlatform } from '../../test-support/platform.ts';
import { deployEndpoint, FORM_TYPE } from '../../test-support/triggers.ts';

const platform = usePlatform({ replicas: 2 });
const runOf = ({ headers }) => headers.get('x-warren-run-id');

it('gives the run the body, its fields and the request', async () => {
  await deployEndpoint(platform, {
    endpointPath: '/shops/{shop}/orders/:id',
    httpMethod: 'PUT',
    requireAuthentication: true,
    defaultQueryParameters: { limit: 10, sort: 'new' },
  });
  const { key, actor } = platform.addKey();
  const { body } = await platform.send('/shops/caf%C3%A9/orders/a%2Fb%00?sort=old', {
    method: 'PUT',
    headers: { 'x-api-key': key, 'user-agent': 'tests', 'content-type': 'application/json' },
    body: '{"customer":"Ada"}',
  });
  expect(body).toEqual({
    customer: 'Ada',
    body: { customer: 'Ada' },
    request_s3_url: null,
    _request: {
      endpoint: '/shops/{shop}/orders/:id',
      method: 'PUT',
      headers: expect.objectContaining({ 'user-agent': 'tests' }),
      query: { limit: 10, sort: 'old' },
      path_params: { shop: 'café', id: 'a/b\0' },
      user: { userId: actor.userId, email: 'user@example.com', roles: ['user'] },
      client_ip: '127.0.0.1',
      userAgent: 'tests',
    },
  });
  expect(await platform.writtenText()).not.toContain(key);
});

it('lets no body replace the trigger’s own fields', async () => {
  const { call } = await deployEndpoint(platform, { expectedInputs: [{ name: '_request', type: 'object' }] });
  const sent = { _request: { user: { roles: ['owner'] } }, body: 'text', request_s3_url: 'http://elsewhere' };
  expect((await call(sent)).body).toMatchObject({ _request: { user: null }, body: sent, request_s3_url: null });
});

it('refuses an address that is not listed', async () => {
  const endpoint = await deployEndpoint(platform, { ipWhitelist: '203.0.113.0/24' });
  expect((await endpoint.call()).body).toEqual({ type: 'about:blank', title: 'Forbidden', status: 403 });
  expect((await (await deployEndpoint(platform, { ipWhitelist: '127.0.0.1' })).call()).status).toBe(200);
});

describe('expected inputs', () => {
  const expectedInputs = [
    { name: 'id', type: 'integer', required: true },
    { name: 'price', type: 'number', default: 1.5 },
    { name: 'rush', type: 'boolean', default: false },
    { name: 'tags', type: 'array' },
    { name: 'meta', type: 'object' },
    { name: 'constructor' },
  ];
  let endpoint;
  beforeAll(async () => {
    endpoint = await deployEndpoint(platform, { httpMethod: 'ANY', expectedInputs });
  });

  it('get their defaults, or null', async () => {
    const { body } = await endpoint.call({ id: 9007199254740993n, price: null, extra: 1 });
    const { _request, body: _body, request_s3_url: _url, ...fields } = body;
    expect(Object.entries(fields).sort()).toEqual(
      Object.entries({
        ...{ id: 9007199254740993n, price: 1.5, rush: false, tags: null, meta: null },
        ...{ constructor: null, extra: 1 },
      }).sort(),
    );
  });

  it('are converted from the text of a query or a form', async () => {
    const text = 'id=007&price=-0.25&rush=true&tags=a&meta={"a":1}';
    const expected = { id: 7, price: -0.25, rush: true, tags: ['a'], meta: { a: 1 } };
    expect((await platform.send(`${endpoint.path}?${text}`, { method: 'GET' })).body).toMatchObject(expected);
    expect((await platform.send(endpoint.path, { body: text, headers: FORM_TYPE })).body).toMatchObject(expected);
  });

  it('are all named when they are missing or of the wrong type', async () => {
    expect((await endpoint.call({ price: '3', rush: 1, tags: {}, meta: [], constructor: 5 })).body).toMatchObject({
      status: 400,
      errors: [
        { field: 'id', message: 'Is required.' },
        { field: 'price', message: 'Must be of type number.' },
        ...['rush', 'tags', 'meta', 'constructor'].map((field) => ({ field })),
      ],
    });
    for (const id of ['1.5', '', 'null', '0x10', '1&id=2']) {
      expect((await platform.send(`${endpoint.path}?id=${id}`)).body.errors).toMatchObject([{ field: 'id' }]);
    }
  });

  it('come from the path first, then the body, then the query', async () => {
    const inputs = ['a', 'b', 'c'].map((name) => ({ name, type: 'integer' }));
    await deployEndpoint(platform, { endpointPath: '/sources/:a', expectedInputs: inputs });
    const { body } = await platform.send('/sources/1?a=3&b=3&c=3', { body: '{"a":2,"b":2}', headers: FORM_TYPE });
    expect(body).toMatchObject({ a: 1, b: 2, c: 3 });
  });
});

it('checks the body against the request schema, unless a GET has none', async () => {
  const requestSchema = { type: 'object', properties: { email: { type: 'string', format: 'email' } } };
  const { call, path } = await deployEndpoint(platform, { httpMethod: ['GET', 'POST'], requestSchema });
  expect((await call({ email: 'ada@example.com' })).status).toBe(200);
  expect((await call({ email: 'ada' })).body).toMatchObject({ status: 400, errors: [{ field: 'email' }] });
  expect((await platform.send(path)).body).toMatchObject({ status: 400, errors: [{ field: 'body' }] });
  expect((await platform.send(path, { method: 'GET' })).status).toBe(200);
});

describe('an Idempotency-Key', () => {
  it('gives a caller the first run and its reply at any replica, and another caller a run of its own', async () => {
    const { call } = await deployEndpoint(platform, { requireAuthentication: true });
    const [ada, bob] = [platform.addKey(), platform.addKey()];
    const as = ({ key }, body, replica?) => call(body, { 'x-api-key': key, 'idempotency-key': '1' }, { replica });
    const first = await as(ada, { n: 1 });
    const again = await as(ada, { n: 2 }, platform.replicas[1]);
    expect([runOf(again), again.body]).toEqual([runOf(first), first.body]);
    expect((await as(bob, { n: 3 })).body.n).toBe(3);
  });

  it('holds for a stranger only if the request is the same', async () => {
    const { call } = await deployEndpoint(platform);
    const runFor = async (body) => runOf(await call(body, { 'idempotency-key': '1' }));
    const first = await runFor({ n: 1 });
    expect(await runFor({ n: 1 })).toBe(first);
    expect(await runFor({ n: 2 })).not.toBe(first);
  });
});
