import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { eventually, neutralEnv } from '@warren/testing';

const root = fileURLToPath(new URL('../../..', import.meta.url));

let folder;
beforeEach(() => {
  folder = mkdtempSync(path.join(tmpdir(), 'runner-'));
});
afterEach(() => rmSync(folder, { recursive: true, force: true }));

/** `npm test` after its build, on a small suite that needs no broker. */
function runTests(env) {
  const runner = spawn(process.execPath, ['libs/testing/dist/runner/main.js', 'libs/testing/src/tcp-proxy'], {
    cwd: root,
    env: { ...neutralEnv(), TMPDIR: folder, AMQP_URL: 'amqp://127.0.0.1', ...env },
  });
  const printed = { stderr: '' };
  runner.stderr.on('data', (chunk) => (printed.stderr += chunk));
  return { runner, printed, stdout: text(runner.stdout), code: once(runner, 'close').then(([code]) => code) };
}

it('names its servers, and ends with the totals', async () => {
  const { printed, stdout, code } = runTests({ DATABASE_URL: process.env.DATABASE_URL });
  expect(await code).toBe(0);
  expect(printed.stderr).toMatch(/^PostgreSQL: .*, from DATABASE_URL$/m);
  expect(await stdout).toMatch(/^[1-9]\d* passed, 0 failed, 0 skipped\n$/);
}, 90_000);

it('falls back to the embedded database, and removes it when it is interrupted', async () => {
  const { runner, printed, code } = runTests({ WARREN_TEST_POSTGRES_IMAGE: 'localhost/absent:none' });
  await eventually(() => expect(printed.stderr).toContain('PostgreSQL: embedded'), { timeoutMs: 60_000 });
  runner.kill('SIGTERM');
  expect(await code).toBe(143);
  expect(readdirSync(folder)).toEqual([]);
}, 90_000);
