import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { CLI_ENTRY, describeWithBroker, eventually, startHttpServer, startStack } from '@warren/testing';
import { createCertificate } from '@warren/testing/peers/certificate';
import { describeWithDovecot, startDovecot } from '@warren/testing/peers/dovecot';
import { allRuns, inParallel } from '../runs/test-support/stacks.ts';
import { documented, run } from '../test-support/commands.ts';

const cleanups = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
}, 60_000);

const deploy = (stack, type, config) =>
  stack.deploy({ name: type, trigger: { type, config }, nodes: [{ id: 'done', type: 'set', config: { values: {} } }] });

async function poll(stack, { id }) {
  const { status, body } = await stack.api('POST', `/workflows/${id}/runs`, {});
  expect([status, body]).toMatchObject([202, {}]);
  return body.runId && (await stack.waitForRun(body.runId)).trigger;
}

describeWithDovecot('polling triggers in one process', () => {
  it('go on after kill -9 where they were, and show their health', async () => {
    const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'warren-files-')));
    cleanups.push(() => rmSync(folder, { recursive: true }));
    const dovecot = await startDovecot(await createCertificate('localhost'));
    cleanups.push(dovecot.stop);
    const { username, password, append } = dovecot.newAccount();
    const items = [];
    const feed = await startHttpServer((_, response) =>
      response.end(items.length > 0 ? `<rss version="2.0"><channel>${items.join('')}</channel></rss>` : ''),
    );
    cleanups.push(feed.close);
    const stack = await startStack({ arrangement: 'one-process', env: { WARREN_FILE_ALLOW: folder } });
    cleanups.push(stack.stop);

    async function add(name) {
      items.push(`<item><title>${name}</title></item>`);
      writeFileSync(path.join(folder, name), name);
      await append(`Subject: ${name}\r\n\r\nHello\r\n`);
    }
    await add('before');
    const workflows = [
      await deploy(stack, 'email', {
        imapHost: '127.0.0.1',
        port: dovecot.port,
        useSSL: false,
        username,
        password,
        markAsRead: false,
      }),
      await deploy(stack, 'rss', { feedUrl: feed.url }),
      await deploy(stack, 'file', { watchPath: folder, operation: 'Check Changes' }),
    ];
    const pollAll = () => Promise.all(workflows.map((workflow) => poll(stack, workflow)));
    const found = (name) => [
      { emails: [{ subject: name }] },
      { items: [{ title: name }] },
      { triggeredFiles: [{ name }] },
    ];
    expect(await pollAll()).toMatchObject(found('before'));

    await stack.kill();
    await add('after');
    await stack.restart();
    expect(await pollAll()).toMatchObject(found('after'));
    expect(await pollAll()).toEqual([null, null, null]);

    items.length = 0;
    const refused = await stack.api('POST', `/workflows/${workflows[1].id}/runs`, {});
    expect(refused).toMatchObject({ status: 409, body: { detail: expect.stringContaining('It is empty') } });
    const warren = (...args) => run(process.execPath, [CLI_ENTRY, 'workflows', 'health', ...args], { env: stack.env });
    const [all, one] = await Promise.all([warren(), warren('file', '--json')]);
    expect(all).toMatch(/^email +email +healthy +20\S+ +- +-$/m);
    expect(all).toMatch(/^rss +rss +failing .* The feed cannot be read\. It is empty\.$/m);
    expect(JSON.parse(one)).toMatchObject({ id: workflows[2].id, status: 'healthy', lastError: null });
    expect(stack.logs()).not.toContain(password);

    for (const heading of ['Email', 'RSS and Atom', 'Files', 'Server-sent events']) {
      await stack.deploy(documented('listeners.md', heading));
    }
  }, 120_000);
});

describeWithBroker('a stream on two replicas', () => {
  it('starts one run for each event, though its replica is killed halfway', async () => {
    const COUNT = 120;
    let [open, mostOpen, sent, last] = [0, 0, 0, 0];
    // Only every fourth event has an id, so nothing but the cursor keeps the others from running twice.
    const groupAfter = (id) =>
      `data: ${id + 1}\n\ndata: ${id + 2}\n\ndata: ${id + 3}\n\nid: ${id + 4}\ndata: ${id + 4}\n\n`;
    const server = await startHttpServer(({ headers }, response) => {
      mostOpen = Math.max(mostOpen, ++open);
      sent = Number(headers['last-event-id'] ?? 0);
      response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
      const timer = setInterval(() => sent < last && response.write(groupAfter((sent += 4) - 4)), 20);
      response.on('close', () => (open--, clearInterval(timer)));
    });
    cleanups.push(server.close);
    const stack = await startStack({ arrangement: 'separate', replicas: { 'trigger-ingress': 2 } });
    cleanups.push(stack.stop);

    // With one replica down for the moment, the test knows which has the listener.
    await stack.kill('trigger-ingress', 1);
    const { id } = await deploy(stack, 'sse', { sseEndpointUrl: server.url });
    await eventually(() => expect(open).toBe(1));
    await stack.restart('trigger-ingress', 1);
    last = COUNT;
    await eventually(() => expect(sent).toBeGreaterThan(COUNT / 3), { everyMs: 5 });
    await stack.kill('trigger-ingress', 0);

    const runs = await eventually(
      async () => {
        const all = await allRuns(stack, id);
        expect([sent, server.requests.length, all.length >= COUNT]).toEqual([COUNT, 2, true]);
        return all;
      },
      { timeoutMs: 60_000, everyMs: 250 },
    );
    const numbers = await inParallel(runs, async (each) => (await stack.waitForRun(each.id)).trigger.data);
    expect(numbers.sort((a, b) => a - b)).toEqual(Array.from({ length: COUNT }, (_, at) => at + 1));
    expect(mostOpen).toBe(1);
  }, 150_000);
});
