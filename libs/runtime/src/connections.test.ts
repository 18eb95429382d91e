import { withConnections } from './connections.ts';

const POSTGRES = 'postgres://warren:hunter2@db/warren';
const RABBITMQ = 'amqps://warren:hunter2@broker';
const addons = (...urls) => ({ addons: { ...urls.map((connectionString) => ({ connectionString })) } });
const databases = (...urls) => ({
  services: { databases: { any: urls.map((url) => ({ connection: { connection_string: url } })) } },
});
const read = (document, env = {}) => withConnections({ STRONGLY_SERVICES: JSON.stringify(document), ...env });

it.each([
  ['addons', addons('mongodb://other', POSTGRES, RABBITMQ)],
  ['services.databases', databases(RABBITMQ, POSTGRES)],
  ['both shapes', { ...addons(POSTGRES, RABBITMQ), ...databases(POSTGRES, RABBITMQ) }],
])('finds the servers in %s', (_, document) => {
  expect(read(document)).toMatchObject({ DATABASE_URL: POSTGRES, AMQP_URL: RABBITMQ });
});

it('leaves unset what the document does not list', () => {
  expect(read({ services: { ai_gateway: {} } })).toMatchObject({ DATABASE_URL: undefined, AMQP_URL: undefined });
});

it('lets DATABASE_URL and AMQP_URL win, unless they are blank', () => {
  const env = { DATABASE_URL: 'postgres://mine', AMQP_URL: ' ' };
  expect(read(addons(POSTGRES, `${POSTGRES}2`, RABBITMQ), env)).toMatchObject({ ...env, AMQP_URL: RABBITMQ });
});

it('escapes a variable inside a URL, and takes one that is the whole URL as it is', () => {
  const PASSWORD = ' p@ss:/?#%41"\\$& ${WHOLE} é\n';
  const env = read(addons('postgres://warren:${PASSWORD}@db/warren', '${WHOLE}'), { PASSWORD, WHOLE: `${RABBITMQ}\n` });
  const { host, password } = new URL(env.DATABASE_URL);
  expect([host, decodeURIComponent(password), env.AMQP_URL]).toEqual(['db', PASSWORD, RABBITMQ]);
});

it.each([
  ['{"addons": hunter2', 'Must be JSON.'],
  ['["hunter2"]', 'Invalid input: expected object, received array'],
  ['{"addons": {"db": "hunter2"}}', 'addons.db: Invalid input: expected object, received string'],
  [JSON.stringify(addons('amqp://warren:${ABSENT}@broker')), 'It refers to ABSENT, which is not set.'],
  [
    JSON.stringify(addons(POSTGRES, `${POSTGRES}2`)),
    'It lists 2 PostgreSQL servers. Set DATABASE_URL to the one to use.',
  ],
])('refuses %s without quoting it', (STRONGLY_SERVICES, reason) => {
  expect(() => withConnections({ STRONGLY_SERVICES })).toThrow(new Error(`STRONGLY_SERVICES: ${reason}`));
});
