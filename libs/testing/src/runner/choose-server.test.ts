import { chooseServer } from './choose-server.ts';
import { Unavailable } from './server.ts';
import { readSettings } from './settings.ts';
import { totalsLine } from './totals-reporter.ts';

const works = (url) => async () => ({ url, origin: url, stop: async () => undefined });
const absent = (why) => () => Promise.reject(new Unavailable(why));
const broken = (why) => () => Promise.reject(new Error(why));

const choose = (sources, required?) =>
  chooseServer(
    { name: 'RabbitMQ', variable: 'AMQP_URL', container: works('container'), local: works('local'), ...sources },
    required,
  );

const nothing = { container: absent('no engine'), local: absent('not installed') };

it('takes a given server first, and does not show its password', async () => {
  const givenUrl = 'amqp://user:hunter2@broker:5672';
  expect(await choose({ givenUrl })).toMatchObject({ url: givenUrl, origin: 'broker:5672, from AMQP_URL' });
});

it('takes a container before a local server', async () => {
  expect(await choose({})).toMatchObject({ url: 'container' });
});

it.each([absent('no engine'), broken('no engine')])('falls back to a local server, and says why', async (container) => {
  expect(await choose({ container })).toMatchObject({ url: 'local', origin: 'local (no engine)' });
});

it('allows a skip only when there is no server at all', async () => {
  await expect(choose(nothing)).rejects.toThrow(Unavailable);
  await expect(choose(nothing)).rejects.toThrow('No RabbitMQ: AMQP_URL is not set; no engine; not installed');
});

it.each([
  ['a container that fails', { ...nothing, container: broken('crashed') }, undefined],
  ['a local server that fails', { ...nothing, local: broken('crashed') }, undefined],
  ['a URL that is none', { givenUrl: 'broker' }, undefined],
  ['no broker, when one is required', nothing, 'broker'],
  ['no container, when one is required', { container: absent('no engine') }, 'containers'],
  ['a given server, when a container is required', { givenUrl: 'amqp://broker' }, 'containers'],
])('fails instead of skipping for %s', async (_, sources, required) => {
  await expect(choose(sources, required)).rejects.toMatchObject({ constructor: Error });
});

it('reads an empty setting as unset, and refuses an unknown requirement', () => {
  expect(readSettings({ AMQP_URL: '', WARREN_TEST_POSTGRES_IMAGE: 'mirror/postgres' })).toMatchObject({
    amqpUrl: undefined,
    postgresImage: 'mirror/postgres',
  });
  expect(() => readSettings({ WARREN_TEST_REQUIRE: 'docker' })).toThrow('It can be broker or containers.');
});

it('counts a file that does not load as a failure', () => {
  const results = { numPassedTests: 4, numFailedTests: 0, numPendingTests: 1, numTodoTests: 1 };
  expect(totalsLine({ ...results, numRuntimeErrorTestSuites: 1 })).toBe('4 passed, 1 failed, 2 skipped');
});
