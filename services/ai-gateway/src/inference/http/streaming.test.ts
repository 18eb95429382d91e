import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '@warren/testing';
import { heldText, messages, useGateway } from '../../test-support/gateway.ts';

const gateway = useGateway();
let model;
beforeEach(async () => void (model = await gateway.addModel()));

const withUsage = { stream: true, streamOptions: { includeUsage: true } };
const openStream = (options?) =>
  gateway.open('/chat/completions', { model: model.name, messages, stream: true }, options);

async function readUntil(reader, text) {
  for (let read = ''; !read.includes(text);) read += Buffer.from((await reader.read()).value).toString();
}

it('has the headers and chunks of the specification, and is charged although it shows no usage', async () => {
  const { headers, body, text } = await gateway.chat(model, { stream: true });
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': 'text/event-stream',
    'cache-control': 'no-cache',
    connection: 'keep-alive',
  });
  expect(body.pop()).toBe('[DONE]');
  const choices = body.map(({ choices: [choice] }) => choice);
  expect(choices.filter(({ delta }) => delta.role)).toEqual([choices[0]]);
  expect(choices.map(({ finishReason }) => finishReason)).toEqual([...Array(choices.length - 1).fill(null), 'stop']);
  expect(text).not.toContain('usage');
  expect(await gateway.usageOf(model)).toMatchObject({ totalTokens: 15, estimatedTokens: 0 });
});

it('moves usage from a finishing chunk to a last one of its own', async () => {
  const usage = { prompt_tokens: 3, completion_tokens: 4, total_tokens: 7 };
  const chunk = { choices: [{ index: 0, delta: { content: 'Hi' }, finish_reason: 'stop' }], usage };
  model.answer(() => ({ raw: `data: ${JSON.stringify(chunk)}\n\ndata: [DONE]\n\n` }));
  const { body } = await gateway.chat(model, withUsage);
  expect(body).toMatchObject([{ choices: [{ finish_reason: 'stop' }] }, { choices: [], usage }, '[DONE]']);
  expect(body[0]).not.toHaveProperty('usage');
  expect(await gateway.usageOf(model)).toMatchObject({ promptTokens: 3, completionTokens: 4 });
});

it('estimates the usage that a server does not report, and says so', async () => {
  model.answer(() => ({ text: 'x'.repeat(300), usage: null }));
  const usage = { prompt_tokens: 5, completion_tokens: 100, totalTokens: 105, estimated: true };
  expect((await gateway.chat(model, withUsage)).body.at(-2)).toMatchObject({ choices: [], usage });
  expect((await gateway.chat(model)).body.usage).toMatchObject(usage);
  expect(await gateway.usageOf(model)).toMatchObject({ failedRequests: 0, totalTokens: 210, estimatedTokens: 210 });
});

it.each(['cut', 'failAfter'])('ends with an error event after a %s, and charges what was written', async (fault) => {
  model.answer(() => ({ text: 'one two three four five', [fault]: 3 }));
  const { status, body } = await gateway.chat(model, withUsage);
  expect([status, Object.keys(body.at(-1).error)]).toEqual([200, ['message', 'type', 'param', 'code']]);
  const usage = await gateway.usageOf(model);
  expect(usage).toMatchObject({ failedRequests: 1, promptTokens: 5, estimatedTokens: usage.totalTokens });
  expect(usage.completionTokens).toBeGreaterThan(0);
});

it('gives an error before the first chunk its status, and charges nothing', async () => {
  model.answer(() => ({ status: 400 }));
  expect((await gateway.chat(model, withUsage)).status).toBe(400);
  expect(await gateway.usageOf(model)).toMatchObject({ requests: 1, failedRequests: 1, totalTokens: 0 });
});

it('hands each chunk on at once, and aborts the upstream request when the client hangs up', async () => {
  model.answer(() => ({ text: heldText().text() }));
  const reader = (await openStream()).body.getReader();
  await readUntil(reader, 'Before');
  await reader.cancel();
  await eventually(async () => {
    expect(model.requests[0].aborted).toBe(true);
    expect(await gateway.usageOf(model)).toMatchObject({ failedRequests: 1, estimatedTokens: 7 });
  });
});

it('reads from the provider only as fast as the client reads, and lets go of a client that leaves meanwhile', async () => {
  const PIECES = 3000;
  let written = 0;
  function* text() {
    while (written++ < PIECES) yield 'x'.repeat(16_384);
  }
  async function writtenOnceStalled() {
    for (let before = -1; before !== written; await sleep(400)) before = written;
    return written;
  }
  model.answer(() => ({ text: text() }));
  const reader = (await openStream()).body.getReader();
  const stalledAt = await writtenOnceStalled();
  expect(stalledAt).toBeLessThan(PIECES / 2);

  while (written === stalledAt) await reader.read();
  expect(await writtenOnceStalled()).toBeLessThan(PIECES);
  await reader.cancel();
  await eventually(async () => expect(await gateway.usageOf(model)).toMatchObject({ failedRequests: 1 }));
});

it('tells a stream that outlasts a shutdown why it ends, and stores its usage', async () => {
  model.answer(() => ({ text: heldText().text() }));
  const replica = await gateway.addReplica();
  const response = await openStream({ replica });
  const [text] = await Promise.all([response.text(), replica.stop()]);
  expect(text).toMatch(/Before.*\n\ndata: {"error":{"message":"The gateway is shutting down/);
  expect(await gateway.usageOf(model)).toMatchObject({ requests: 1, estimatedTokens: 7 });
});
