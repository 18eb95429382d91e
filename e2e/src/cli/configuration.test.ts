import { startHttpServer } from '@warren/testing';
import { connectedTerminal } from './test-support/connected.ts';
import { workflow } from './test-support/terminal.ts';

let stack, terminal, receiver;
connectedTerminal((made) => ({ stack, terminal } = made));

beforeAll(async () => {
  receiver = await startHttpServer();
});
afterAll(() => receiver.close());

/** No reply holds a secret, so a workflow sends it out. */
async function storedSecret(name) {
  const config = { method: 'POST', url: receiver.url, body: { value: `{{ secrets.${name} }}` } };
  const { id } = await stack.deploy(workflow(name, [{ id: 'send', type: 'http-request', config }]));
  await stack.waitForRun((await stack.api('POST', `/workflows/${id}/runs`, {})).body.runId);
  return JSON.parse(receiver.requests.pop().body).value;
}

describe('secrets', () => {
  it.each([
    ['ARGUMENT', ['--', '-a b '], '-a b '],
    ['STDIN', [], ' piped'],
    ['FILE', ['--file', 'utf16.txt'], 'one\ntwo'],
    ['RAW', ['--raw'], ' piped\r\n'],
  ])('sets %s', async (name, args, expected) => {
    terminal.write({ 'utf16.txt': Buffer.from('\ufeffone\r\ntwo\r\n', 'utf16le') });
    const reply = await terminal.warren(['secrets', 'set', name, ...args], { stdin: ' piped\r\n' });
    expect(reply).toEqual({ code: 0, stdout: `Stored ${name}, version 1\n`, stderr: '' });
    expect(await storedSecret(name)).toBe(expected);
  });

  it.each([
    ['empty', '', 'Must not be empty'],
    ['too large', 'x'.repeat(1_000_000), 'larger than the limit of 65536 bytes'],
  ])('refuses a value that is %s', async (_, stdin, message) => {
    const reply = await terminal.warren(['secrets', 'set', 'BAD'], { stdin });
    expect(reply).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(message) });
  });

  it('generates, lists, rotates and deletes', async () => {
    const { stdout } = await terminal.warren(['secrets', 'generate', 'MADE']);
    expect(stdout).toBe(`${await storedSecret('MADE')}\n`);
    expect((await terminal.warren(['secrets', 'list'])).stdout).toMatch(/^MADE +1 /m);
    expect(await terminal.json(['secrets', 'rotate'])).toEqual({ rewrapped: 0, remaining: 0 });
    await terminal.json(['secrets', 'delete', 'MADE']);
    expect((await terminal.json(['secrets', 'list'])).items.map(({ name }) => name)).not.toContain('MADE');
  });
});

it('sets, gets, lists and deletes a variable', async () => {
  await terminal.json(['variables', 'set', 'GREETING', 'two\nlines']);
  expect((await terminal.warren(['variables', 'get', 'GREETING'])).stdout).toBe('two\nlines\n');
  expect((await terminal.warren(['variables', 'list'])).stdout).toBe('NAME      VALUE\nGREETING  two\\nlines\n');
  await terminal.json(['variables', 'delete', 'GREETING']);
  const gone = await terminal.warren(['variables', 'get', 'GREETING', '--json']);
  expect(gone).toMatchObject({ code: 1, stdout: '' });
  expect(JSON.parse(gone.stderr).error).toMatchObject({ status: 404, code: 'NotFound' });
});

it('creates a key that can do only what its scopes allow, until it is revoked', async () => {
  const { id } = await stack.deploy(workflow('scoped'));
  const created = await terminal.json(['keys', 'create', 'ci', '--scopes', 'runs:read,runs:write', '--expires', '2d']);
  expect((Date.parse(created.expiresAt) - Date.now()) / 86_400_000).toBeCloseTo(2);
  expect((await terminal.warren(['keys', 'list'])).stdout).toMatch(/ ci .* runs:read,runs:write$/m);

  const asKey = (...args) => terminal.warren(args, { env: { WARREN_API_KEY: created.key } });
  expect(await asKey('run', id, '--wait')).toMatchObject({ code: 0 });
  expect(await asKey('runs', 'list')).toMatchObject({ code: 0, stdout: expect.stringContaining(id) });
  expect(await asKey('secrets', 'list')).toMatchObject({ code: 1, stderr: expect.stringContaining('secrets:read') });
  await terminal.json(['keys', 'revoke', created.id]);
  expect(await asKey('runs', 'list')).toMatchObject({ code: 1, stdout: '' });
});
