import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { TLSSocket } from 'node:tls';
import { createDatabase, eventually, freePort, startTcpProxy } from '@warren/testing';
import { createCertificate } from '@warren/testing/peers/certificate';
import { startExecutor } from '../../../test-support/executor.ts';
import { addonAt, failureOf, guardFor, perform } from '../test-support/perform.ts';
import { postgresNode } from './postgres.ts';

let executor;
let database;
const servers = [];
beforeAll(async () => {
  [executor, database] = await Promise.all([startExecutor(), createDatabase()]);
  executor.setSecret('DB', database.url);
  await database.query(`
    CREATE TABLE notes (id bigint PRIMARY KEY, body text);
    DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET datestyle = German', current_database());
      EXECUTE format('ALTER DATABASE %I SET bytea_output = escape', current_database());
      EXECUTE format('ALTER DATABASE %I SET timezone = "Asia/Kolkata"', current_database()); END $$`);
});
beforeEach(() => database.query('TRUNCATE notes'));
afterAll(async () => {
  await executor.stop();
  await database.drop();
  for (const server of servers) server.close();
});

const node = (config) => [{ id: 'db', type: 'postgres', config: { url: '{{ secrets.DB }}', ...config } }];
const sql = (query, settings = {}, context = {}) =>
  perform(postgresNode, { url: database.url, query, ...settings }, context);
const notes = () => database.query('SELECT * FROM notes');
const running = (text) =>
  database.query("SELECT pid FROM pg_stat_activity WHERE query = $1 AND state = 'active'", [text]);

/** The test database's URL, with a server of the test's own in its place. */
async function urlOfServer(host, onConnection) {
  const server = createServer((socket) => onConnection(socket.on('error', () => undefined)));
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(new URL(database.url), { host: `${host}:${server.address().port}` }).href;
}

it('sends values as parameters, and refuses a template in the query', async () => {
  const body = "'); DROP TABLE notes; --";
  const config = {
    query: 'INSERT INTO notes VALUES ($1, $2) RETURNING *',
    parameters: ['{{ trigger.id }}', '{{ trigger.body }}'],
  };
  const run = await executor.run(node(config), { id: 9007199254740993n, body });
  expect(run.nodes.db.output).toEqual({ rows: [{ id: 9007199254740993n, body }], rowCount: 1 });
  await expect(executor.deploy(node({ query: 'SELECT {{ trigger.id }}' }))).rejects.toThrow(/cannot hold a template/);
});

describe('with an add-on', () => {
  const using = (addon, query = 'SELECT 1 AS one', more = {}) => [
    { id: 'db', type: 'postgres', config: { addon, query, ...more } },
  ];

  it('connects by it, and masks its password', async () => {
    const { id, password } = (executor.addons.Orders = { ...addonAt('postgres', database.url), password: 'p/ss-wörd' });
    await database.query('INSERT INTO notes VALUES (1, $1)', [`It is ${password}`]);
    const run = await executor.run(using('Orders', 'SELECT body FROM notes'));
    expect(run.nodes.db.output.rows).toEqual([{ body: `It is [secret ${id}-password]` }]);
  });

  it('warns of one that is missing, and names the cause when it runs', async () => {
    executor.addons.Cache = addonAt('redis', 'redis://cache:6379');
    expect((await executor.deploy(using('constructor'))).warnings).toEqual([
      expect.stringMatching(/no add-on constructor/),
    ]);
    expect((await executor.run(using('constructor'))).error).toMatchObject({ code: 'MissingAddon' });
    expect((await executor.run(using('Cache'))).error.message).toMatch(/Cache is a redis add-on, not postgres/);
  });

  it.each([
    [using('{{ trigger.name }}'), /Cannot be a template/],
    [using('Orders', 'SELECT 1', { uri: 'postgres://a@b' }), /Does not go with `url`/],
    [[{ id: 'db', type: 'postgres', config: { query: 'SELECT 1' } }], /Add `url`, or name an `addon`/],
  ])('refuses a file that does not name one server (%#)', (nodes, message) =>
    expect(executor.deploy(nodes)).rejects.toThrow(message),
  );
});

it('runs one statement and no more', async () => {
  const failure = await failureOf(sql("INSERT INTO notes VALUES (1, 'a'); SELECT 1"));
  expect(failure).toMatchObject({ code: 'QueryError', message: expect.stringMatching(/multiple commands/) });
  expect(await notes()).toEqual([]);
});

it("gives values back exactly, whatever the server's settings", async () => {
  const { rows } = await sql(`SELECT 5::int8 AS small, 12345678901234567890.1234567890 AS exact, 'NaN'::float8 AS nan,
    0.1::float8 + 0.2 AS sum, '2024-02-29'::date AS day, '2024-02-29 01:02:03.000004'::timestamp AS local,
    '2024-02-29 23:02:03.123456Z'::timestamptz AS instant, 'infinity'::timestamptz AS never, '\\x00ff'::bytea AS bytes,
    '{"n":9007199254740993}'::jsonb AS json, ARRAY[[9007199254740993, NULL]] AS list, true AS "__proto__", NULL AS small`);
  expect(rows).toEqual([
    {
      small: 5,
      exact: '12345678901234567890.1234567890',
      nan: 'NaN',
      sum: 0.1 + 0.2,
      day: '2024-02-29',
      local: '2024-02-29T01:02:03.000004',
      instant: '2024-02-29T23:02:03.123456Z',
      never: 'infinity',
      bytes: 'AP8=',
      json: { n: 9007199254740993n },
      list: [[9007199254740993n, null]],
      ['__proto__']: true,
      small_2: null,
    },
  ]);
});

it('sends a list as an array or as JSON, as the statement expects', async () => {
  const parameters = [['a"b', '{c,\\}', null], [1, { n: 9007199254740993n }], { s: 'x\0\ud83d' }];
  const { rows } = await sql('SELECT $1::text[] AS a, $2::jsonb AS b, $3::json AS c', { parameters });
  expect(Object.values(rows[0])).toEqual(parameters);
  expect(await failureOf(sql('SELECT $1', { parameters: ['\ud83d'] }))).toMatchObject({ code: 'InvalidSetting' });
});

it.each([
  ['rows', 'SELECT generate_series(1, 100000000000)'],
  ['bytes', "SELECT repeat('x', 1000000), generate_series(1, 100000000)"],
  ['bytes', "INSERT INTO notes VALUES (1, 'a') RETURNING repeat('x', 20000000)"],
])('stops at the limit of %s, and changes nothing: %s', async (unit, query) => {
  expect(await failureOf(sql(query))).toMatchObject({ code: 'LimitExceeded', message: expect.stringContaining(unit) });
  expect(await notes()).toEqual([]);
});

it('passes no state to the next step on the same connection', async () => {
  const state = `SELECT pg_backend_pid(), current_setting('search_path'), to_regclass('scratch'),
    (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid())`;
  const before = await sql(state);
  for (const query of [
    'SET search_path = x',
    'CREATE TEMP TABLE scratch ()',
    'SELECT pg_advisory_lock(1)',
    'BEGIN',
    'VACUUM notes',
  ]) {
    await sql(query);
    expect(await sql(state)).toEqual(before);
  }
});

it('cancels its statement when it is stopped', async () => {
  const stop = new AbortController();
  const query = 'INSERT INTO notes SELECT 1, pg_sleep(100)';
  const performing = sql(query, {}, { signal: stop.signal });
  await eventually(async () => expect(await running(query)).toHaveLength(1));
  stop.abort(new Error('Stopped'));
  await expect(performing).rejects.toThrow('Stopped');
  await eventually(async () => expect(await running(query)).toEqual([]));
});

it('says whether to try again', async () => {
  const raise = (state) => failureOf(sql(`DO $$ BEGIN RAISE SQLSTATE '${state}'; END $$`));
  expect(await raise('40P01')).toMatchObject({ code: 'QueryError', retryable: true });
  expect(await failureOf(sql('COPY notes FROM STDIN'))).toMatchObject({ code: 'QueryError', retryable: false });
  expect(await failureOf(sql('INSERT INTO notes VALUES (1), (1)'))).toMatchObject({
    code: 'DuplicateKey',
    retryable: false,
    details: { sqlState: '23505', constraint: 'notes_pkey' },
  });
  const stranger = Object.assign(new URL(database.url), { username: 'stranger' }).href;
  expect(await failureOf(sql('SELECT 1', { url: stranger }))).toMatchObject({
    code: 'AuthenticationFailed',
    retryable: false,
  });
  const url = `postgres://a:b@127.0.0.1:${await freePort()}`;
  expect(await failureOf(sql('SELECT 1', { url }))).toMatchObject({ code: 'ConnectionError', retryable: true });
});

it('offers no retry when the connection breaks during the commit', async () => {
  await database.query(`CREATE TABLE slow (); CREATE FUNCTION nap() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN PERFORM pg_sleep(100); END $$;
    CREATE CONSTRAINT TRIGGER nap AFTER INSERT ON slow INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION nap()`);
  const proxy = await startTcpProxy(database.url);
  const failure = failureOf(sql('INSERT INTO slow DEFAULT VALUES', { url: proxy.url }));
  const napping = "SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()";
  await eventually(async () => expect(await database.query(napping)).toHaveLength(1));
  await proxy.close();
  expect(await failure).toMatchObject({ code: 'OutcomeUnknown', retryable: false });
});

it('asks the guard, also where another guard has a connection open', async () => {
  await sql('SELECT 1');
  expect(await failureOf(sql('SELECT 1', {}, { egress: guardFor() }))).toMatchObject({
    code: 'EgressRefused',
    retryable: false,
  });
});

it.each([
  'u:hunter2@%2Ftmp/db',
  'u:hunter2@h/db?host=/tmp',
  'u:hunter2@h/db?sslrootcert=ca.pem',
  'u:1?hunter2@h',
  '/db',
])('refuses postgres://%s without quoting it', async (rest) => {
  const failure = await failureOf(sql('SELECT 1', { url: `postgres://${rest}` }));
  expect(failure).toMatchObject({ code: 'InvalidSetting', message: expect.not.stringContaining('hunter2') });
});

it('takes nothing from the PG* variables, and outlives a server that it cannot understand', async () => {
  const own = {
    PGPASSWORD: 'own',
    PGOPTIONS: 'own',
    PGDATABASE: 'own',
    PGREPLICATION: 'own',
    PGAPPNAME: 'own',
    PGSSLNEGOTIATION: 'own',
  };
  const askForLogin = (kind) => Buffer.of(0x52, 0, 0, 0, 8, 0, 0, 0, kind);
  const [cleartext, kerberos] = [3, 7];
  const heard = [];
  const served = await urlOfServer('127.0.0.1', (socket) =>
    socket.on('data', (bytes) => socket.write(askForLogin(heard.push(bytes) === 1 ? cleartext : kerberos))),
  );
  Object.assign(process.env, own);
  const failure = await failureOf(sql('SELECT 1', { url: `postgres://ann@${new URL(served).host}?sslmode=disable` }));
  for (const name of Object.keys(own)) delete process.env[name];
  expect(failure.code).toBe('ConnectionError');
  expect(heard).toHaveLength(2);
  expect(String(Buffer.concat(heard))).not.toContain('own');
});

it('checks a certificate against the host name, as sslmode says', async () => {
  const certificate = await createCertificate('db.example.com');
  const target = new URL(database.url);
  const names = [];
  const url = await urlOfServer('db.example.com', (socket) =>
    socket.once('data', () => {
      socket.write('S');
      const secured = new TLSSocket(socket, { isServer: true, ...certificate }).on('error', () => undefined);
      secured.on('secure', () => names.push(secured.servername));
      const upstream = connect(Number(target.port || 5432), target.hostname).on('error', () => undefined);
      secured
        .on('close', () => upstream.destroy())
        .pipe(upstream)
        .pipe(secured);
    }),
  );
  const egress = guardFor('db.example.com', 'other.example.com');
  const codeOf = async (url, ca?) => (await failureOf(sql('SELECT 1', { url, ca }, { egress }))).code ?? 'connected';
  const other = url.replace('db.', 'other.');
  expect(await codeOf(url, certificate.cert)).toBe('connected');
  expect(names).toEqual(['db.example.com']);
  expect(await codeOf(other, certificate.cert)).toBe('TlsError');
  expect(await codeOf(`${other}?sslmode=verify-ca`, certificate.cert)).toBe('connected');
  expect(await codeOf(`${url}?sslmode=verify-full`)).toBe('TlsError');
  expect(await codeOf(`${url}?sslmode=require`)).toBe('connected');
  const plain = await urlOfServer('db.example.com', (socket) => socket.once('data', () => socket.write('N')));
  expect(await codeOf(`${plain}?sslmode=require`)).toBe('TlsError');
});
