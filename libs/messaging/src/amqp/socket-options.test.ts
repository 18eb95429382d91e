import { socketOptions } from './socket-options.ts';

it.each([
  ['amqp://j%C3%B6rg:p%40ss%E2%82%AC@broker', '\0jörg\0p@ss€'],
  ['amqp://user:100%@broker', '\0user\x00100%'],
  ['amqp://broker', undefined],
])('logs in to %s with %j', (url, sent) => {
  expect(socketOptions(url).credentials?.response().toString()).toBe(sent);
});
