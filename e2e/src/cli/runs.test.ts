import { eventually, startHttpServer } from '@warren/testing';
import { connectedTerminal } from './test-support/connected.ts';
import { workflow } from './test-support/terminal.ts';

let stack, terminal;
connectedTerminal((made) => ({ stack, terminal } = made));

beforeAll(async () => {
  await stack.deploy(workflow('echo'));
  await stack.deploy(workflow('doomed', [{ id: 'stop', type: 'fail', config: { message: '{{ trigger.why }}' } }]));
  await stack.deploy(workflow('slow', [{ id: 'pause', type: 'wait', config: { seconds: 3600 } }]));
});

const INPUT = '{"id":9007199254740993,"text":"Größe"}';

it.each([
  ['an argument', INPUT],
  ['a file', '@input.json'],
  ['standard input', '-'],
])('takes the input from %s, and keeps its digits', async (_, given) => {
  terminal.write({ 'input.json': Buffer.from(`\ufeff${INPUT}\r\n`, 'utf16le') });
  const run = await terminal.json(['run', 'echo', '--input', given, '--wait'], { stdin: INPUT });
  expect(run.nodes.echo.output).toEqual({ got: { id: 9007199254740993n, text: 'Größe' } });
  expect((await terminal.warren(['runs', 'show', run.id])).stdout).toContain(INPUT);
});

it('prints the id alone, and the same one for the same idempotency key', async () => {
  const start = () => terminal.warren(['run', 'echo', '--idempotency-key', 'once']);
  const first = await start();
  expect(first).toEqual({ code: 0, stdout: expect.stringMatching(/^[\da-f-]{36}\n$/), stderr: '' });
  expect(await start()).toEqual(first);
});

it('fails with the run, and shows its error without letting it act on the terminal', async () => {
  const input = JSON.stringify({ why: '\x1b]0;title\x07\x9b2J\nRun succeeded' });
  const watched = await terminal.warren(['run', 'doomed', '--input', input, '--wait']);
  expect(watched).toMatchObject({ code: 1, stderr: expect.stringContaining('failed: stop: \\u001b]0;title') });
  const [id] = /[\da-f-]{36}/.exec(watched.stdout);
  const shown = await Promise.all([[], ['--json']].map((flags) => terminal.warren(['runs', 'show', id, ...flags])));
  for (const { stdout, stderr } of [watched, ...shown]) {
    expect(stdout).toContain('title');
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|^Run succeeded/mu);
  }
});

it('gives up waiting with 3 and leaves the run alone, and fails for a cancelled run', async () => {
  const { runId } = await terminal.json(['run', 'slow']);
  const gaveUp = await terminal.warren(['runs', 'watch', runId, '--timeout', '0.5']);
  expect(gaveUp).toMatchObject({ code: 3, stderr: expect.stringContaining(runId) });
  expect(await terminal.json(['runs', 'cancel', runId])).toMatchObject({ status: 'cancelled' });
  expect(await terminal.warren(['runs', 'watch', runId])).toMatchObject({ code: 1 });
});

it('retries a failed run to its end', async () => {
  const server = await startHttpServer((_, response) =>
    response.writeHead(server.requests.length > 1 ? 200 : 400).end(),
  );
  try {
    await stack.deploy(workflow('flaky', [{ id: 'call', type: 'http-request', config: { url: server.url } }]));
    const { runId } = await terminal.json(['run', 'flaky']);
    expect((await stack.waitForRun(runId)).status).toBe('failed');
    expect(await terminal.json(['runs', 'retry', runId, '--wait'])).toMatchObject({ id: runId, status: 'succeeded' });
  } finally {
    await server.close();
  }
});

it('lists runs past the end of a page', async () => {
  const { id } = await stack.deploy(workflow('many'));
  for (let batch = 0; batch < 17; batch++) {
    await Promise.all(Array.from({ length: 30 }, () => stack.api('POST', `/workflows/${id}/runs`, {})));
  }
  const list = (...flags) => terminal.json(['runs', 'list', '--workflow', 'many', ...flags]);
  expect(new Set((await list('--all')).items.map((run) => run.id)).size).toBe(510);
  expect((await list('--limit', '505')).items).toHaveLength(505);
  const cut = await terminal.warren(['runs', 'list', '--workflow', id, '-n', '1']);
  expect(cut).toMatchObject({
    stdout: expect.stringMatching(/^ID.*\n.* many\n$/),
    stderr: expect.stringContaining('--all'),
  });
}, 90_000);

it('keeps watching through a restart of Warren', async () => {
  const { runId } = await terminal.json(['run', 'slow']);
  const watching = terminal.launch(['runs', 'watch', runId]);
  await eventually(() => expect(watching.printed.stdout).toContain('pause: waiting'));
  await stack.restart();
  await stack.api('POST', `/runs/${runId}/cancel`);
  expect(await watching.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('was cancelled') });
}, 90_000);
