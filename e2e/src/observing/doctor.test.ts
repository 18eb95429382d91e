import { existsSync } from 'node:fs';
import { freePort, startHttpServer } from '@warren/testing';
import { Terminal } from '../cli/test-support/terminal.ts';

let terminal;
beforeEach(() => {
  terminal = new Terminal();
});
afterEach(() => terminal.close());

it('passes a machine on which Warren has never run, and leaves nothing on it', async () => {
  const { code, stdout } = await terminal.warren(['doctor'], { env: { PORT: String(await freePort()) } });
  expect(stdout).toMatch(/^ok +port .* is free/m);
  expect(code).toBe(0);
  expect(existsSync(terminal.path('.warren'))).toBe(false);
});

it.each([
  ['postgres/lock', /^ok +data folder/m],
  ['unfinished-restore', /^FAULT +data folder +A restore .* did not finish/m],
])('judges a folder in which a restore has left %s', async (file, finding) => {
  terminal.write({ [`.warren/${file}`]: '' });
  expect((await terminal.warren(['doctor'], { env: { PORT: '0' } })).stdout).toMatch(finding);
});

it('names every faulty setting, without its value', async () => {
  const env = {
    PORT: 'eighty',
    DATABASE_URL: 'mysql://a:hunter2@db',
    OTEL_EXPORTER_OTLP_ENDPOINT: 'collector:4318',
    WARREN_OIDC_ISSUER: 'hunter2',
    WARREN_MAX_ACTIVE_RUNS: 'many',
    WARREN_SMTP_URL: 'hunter2',
  };
  const { code, stdout } = await terminal.warren(['doctor'], { env });
  expect(stdout.match(/(?<=^FAULT +settings +)\w+/gm)).toEqual(Object.keys(env));
  expect(stdout).not.toContain('hunter2');
  expect(code).toBe(1);
});

it('names a lost key, a taken port and each server that is away, without its password', async () => {
  const stranger = await startHttpServer((_, response) => response.writeHead(403).end());
  const closed = `127.0.0.1:${await freePort()}`;
  terminal.write({ 'data/postgres/data/PG_VERSION': '18' });
  const env = {
    WARREN_DATA_DIR: 'data',
    PORT: new URL(stranger.url).port,
    DATABASE_URL: `postgres://warren:hunter2@${closed}/warren`,
    AMQP_URL: `amqp://warren:hunter2@${closed}`,
    WARREN_S3_BUCKET: 'files',
    WARREN_S3_ENDPOINT: stranger.url,
    WARREN_S3_ACCESS_KEY_ID: 'warren',
    WARREN_S3_SECRET_ACCESS_KEY: 'hunter2',
  };
  const { code, stdout } = await terminal.warren(['doctor', '--json'], { env }).finally(() => stranger.close());
  const faults = JSON.parse(stdout).items.filter(({ status }) => status === 'fault');
  expect(faults.map(({ check }) => check)).toEqual(['data folder', 'port', 'postgres', 'rabbitmq', 'bucket']);
  expect(stdout).not.toContain('hunter2');
  expect(code).toBe(1);
});
