import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeWithBroker, startStack } from '@warren/testing';
import { describeWithS3, startS3Server } from '@warren/testing/peers/s3';
import { deliver, webhookTrigger } from '../runs/test-support/stacks.ts';

const MEGABYTE = 1024 * 1024;
const BLOCK = randomBytes(MEGABYTE);

async function sha256Of(chunks) {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

async function upload(url, headers, blocks) {
  const sending = request(url, {
    method: 'POST',
    headers: { ...headers, 'content-type': 'multipart/form-data; boundary=b' },
  });
  const parts = [
    '--b\r\ncontent-disposition: form-data; name="file"; filename="señal.bin"\r\n\r\n',
    ...blocks,
    '\r\n--b--\r\n',
  ];
  const [[response]] = await Promise.all([once(sending, 'response'), pipeline(parts, sending)]);
  return json(response);
}

async function residentMegabytes(url) {
  const metrics = await (await fetch(`${url}/metrics`)).text();
  return Number(/^process_resident_memory_bytes (\d+)/m.exec(metrics)[1]) / MEGABYTE;
}

/** The most that any of the processes grows while `work` is under way. */
async function withGrowth(urls, work) {
  const measure = () => Promise.all(urls.map(residentMegabytes));
  const before = await measure();
  let [growth, isDone] = [0, false];
  const working = work().finally(() => (isDone = true));
  while (!isDone) {
    await Promise.race([working, sleep(50)]);
    growth = Math.max(growth, ...(await measure()).map((now, at) => now - before[at]));
  }
  return { growth, result: await working };
}

function keepsFiles(place, optionsOf) {
  let stack, auth;
  beforeAll(async () => {
    stack = await startStack(optionsOf());
    auth = { 'x-api-key': stack.adminKey };
  }, 90_000);
  afterAll(() => stack?.stop(), 30_000);

  it("serves a large delivery's body to its organisation alone, after a kill -9", async () => {
    const nodes = [{ id: 'size', type: 'set', config: { values: { of: '{{ trigger.body.text | size }}' } } }];
    const workflow = await stack.deploy({ name: 'large', trigger: webhookTrigger(), nodes });
    const body = JSON.stringify({ text: 'é'.repeat(300_000) });
    const run = await stack.waitForRun((await deliver(workflow.url, body, 'one')).runId);
    const url = run.trigger.request_s3_url;
    expect([run.nodes.size.output.of, url]).toEqual([
      300_000,
      expect.stringMatching(`^${stack.url}/api/v1/blobs/${place}_`),
    ]);

    await stack.restart('trigger-ingress');
    expect(await (await fetch(url, { headers: auth })).text()).toBe(body);
    const other = await stack.api('POST', '/organisations', { name: 'other', ownerEmail: 'other@example.com' });
    expect((await fetch(url, { headers: { 'x-api-key': other.body.key } })).status).toBe(404);
    expect((await fetch(url)).status).toBe(401);
  }, 60_000);

  it('takes and serves 100 MB without holding them in any process', async () => {
    const { url } = await stack.deploy({
      name: 'upload',
      trigger: { type: 'multi-modal', config: { maxFileSize: 100 } },
      nodes: [{ id: 'reply', type: 'webhook-response', config: { body: '{{ trigger.items[0] }}' } }],
    });
    const download = async (item) => sha256Of((await fetch(item.url, { headers: auth })).body);
    // What a process loads and compiles on first use is not the upload's.
    await download(await upload(url, auth, [BLOCK]));
    const blocks = Array(100).fill(BLOCK);
    const sha256 = await sha256Of(blocks);
    const processes = [stack.url, ...stack.ingressUrls];

    const up = await withGrowth(processes, () => upload(url, auth, blocks));
    expect(up.result.metadata).toMatchObject({ filename: 'señal.bin', size: 100 * MEGABYTE, sha256 });
    const down = await withGrowth(processes, () => download(up.result));
    expect(down.result).toBe(sha256);
    // What is done with stays until the next collection, so the growth is never near zero.
    expect(Math.max(up.growth, down.growth)).toBeLessThan(80);
  }, 90_000);
}

describe('in one process', () => {
  keepsFiles('folder', () => ({ arrangement: 'one-process' }));
});

describeWithBroker('in separate processes', () => {
  keepsFiles('trigger-ingress', () => ({ arrangement: 'separate' }));
});

describeWithS3('with S3', () => {
  let s3;
  beforeAll(async () => void (s3 = await startS3Server()));
  afterAll(() => s3?.stop());
  keepsFiles('s3', () => ({ arrangement: 'one-process', env: s3.env }));
});
