import { buildServices, maskServices } from './services.ts';

const gateway = { baseUrl: 'http://api/apps/app-1/ai-gateway', apiKey: 'hunter2', models: [{ id: 'main' }] };
const details = { host: 'mq', port: 5672, username: 'app', password: 'hunter2', vhost: '/' };
const queue = { id: 'addon-1', type: 'rabbitmq', label: 'Tasks' };
const addon = { ...queue, ...details, connectionString: 'amqp://app:hunter2@mq:5672/%2F' };

const shapes = (connectionString, password, key) => ({
  addons: { 'addon-1': { ...queue, ...details, connectionString, password } },
  services: {
    databases: { rabbitmq: [{ ...queue, connection: { ...details, connection_string: connectionString, password } }] },
    ai_gateway: { base_url: gateway.baseUrl, api_key: key, available_models: [{ id: 'main' }] },
  },
});

it('holds each add-on in both shapes, and the gateway', () => {
  expect(JSON.parse(buildServices([addon], gateway))).toEqual(shapes(addon.connectionString, 'hunter2', 'hunter2'));
});

it('masks the passwords and the key, and leaves the rest', () => {
  const masked = maskServices(buildServices([addon], gateway));
  expect(JSON.parse(masked)).toEqual(shapes('amqp://app:***@mq:5672/%2F', '***', '***'));
  expect(maskServices(masked)).toBe(masked);
});

it.each([
  ['mongodb://u:hunter2@a:1,b:2/db', 'mongodb://u:***@a:1,b:2/db'],
  ['redis://:hunter2@a', 'redis://:***@a'],
  ['redis://hunter2@a', 'redis://***@a'],
  ['postgres://u:a@/#hunter2@a/db', 'postgres://u:***@a/db'],
  ['postgres://a/db?password=hunter2', 'postgres://a/db?***'],
  ['postgres://a/db?password=x@hunter2', '***'],
  ['postgres://u:hunter2?@a/db', '***'],
  ['host=a password=hunter2', '***'],
])('masks the connection string %s', (connectionString, expected) => {
  expect(JSON.parse(maskServices(JSON.stringify({ connectionString })))).toEqual({ connectionString: expected });
});

it.each([
  ['{"mine":{"token":"hunter2","pin":1234,"list":["hunter2"]}}', { mine: { token: '***', pin: '***', list: ['***'] } }],
  ['"hunter2"', '***'],
  ['{hunter2', '***'],
])("masks a user's own %s, and still gives JSON", (services, expected) => {
  expect(JSON.parse(maskServices(services))).toEqual(expected);
});
