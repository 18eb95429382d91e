import fc from 'fast-check';
import { connectionOf, maskedConnectionOf, readAddress, writeAddress } from './connection-string.ts';

const addon = { id: 'addon-1', label: 'One' };
const read = (text) => connectionOf(addon, readAddress(text));

it.each([
  ['amqp://u:p@host', { connectionString: 'amqp://u:p@host/%2F', port: 5672, vhost: '/' }],
  ['AMQPS://u:p@host/', { connectionString: 'amqps://u:p@host/%2F', port: 5671, vhost: '/' }],
  ['amqp://u:p@ss wö@host/a/b', { connectionString: 'amqp://u:p%40ss%20w%C3%B6@host/a%2Fb', password: 'p@ss wö' }],
  [
    'postgresql://u:a%2Fb@[::1]:6432/shop?sslmode=require',
    { host: '::1', port: 6432, password: 'a/b', database: 'shop' },
  ],
  ['mongodb://a:1,b:2/?replicaSet=rs', { connectionString: 'mongodb://a:1,b:2/?replicaSet=rs', host: 'a', port: 1 }],
  ['mongodb+srv://u:p@c.example.com/db?appName=@x@', { type: 'mongodb', host: 'c.example.com' }],
  ['redis://:p@host/2', { connectionString: 'redis://:p@host/2', username: '', password: 'p', database: '2' }],
])('reads %s', (text, expected) => expect(read(text)).toMatchObject(expected));

it.each([
  'hunter2',
  'hunter2://host',
  'amqp://u:hunter2/x@host',
  'amqp://u:12/hunter2@host',
  'amqp://u:12?hunter2@host',
  'amqp://u:hunter2#@host',
  'amqp://u:hunter2%@host',
  'amqp://u:hunter2%00@host',
  'amqp://u:hunter2@host:70000',
  'amqp://u:hunter2@a,b',
  'postgres://u:hunter2@%2Fvar%2Frun/db',
])('refuses %s without quoting it', (text) => {
  expect(() => read(text)).toThrow(/^connectionString: (?!.*hunter2)/);
});

it('writes any login and vhost so that a URL parser gets them back', () => {
  const text = fc.string({ unit: 'grapheme', minLength: 1 }).filter((each) => !/^\.\.?$|\p{Cc}/u.test(each));
  const property = fc.property(text, text, text, (username, password, path) => {
    const written = writeAddress({ scheme: 'amqp', hosts: 'host', query: '', username, password, path });
    const url = new URL(written);
    expect([url.username, url.password, url.pathname.slice(1)].map(decodeURIComponent)).toEqual([
      username,
      password,
      path,
    ]);
    expect(readAddress(written)).toMatchObject({ username, password, path });
  });
  fc.assert(property, { seed: 1 });
});

it('masks the password, and options that may be one', () => {
  const address = readAddress('postgres://u:hunter2@host/db?sslmode=require&%70assword=hunter2&sslkey=hunter2');
  expect(maskedConnectionOf(addon, address)).toMatchObject({
    connectionString: 'postgres://u:***@host/db?sslmode=require&%70assword=***&sslkey=***',
    password: '***',
  });
});
