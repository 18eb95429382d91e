import { randomUUID } from 'node:crypto';
import { inferChat, inferEmbeddings, inferenceAbandoned, locateGateway, putLlmConfig } from '@warren/contracts';
import { eventually } from '@warren/testing';
import { Gateway, messages, useGateway } from '../test-support/gateway.ts';

const gateway = useGateway();
let model;
beforeEach(async () => void (model = await gateway.addModel()));

const infer = (contract, request, fields = {}) =>
  gateway.bus.call(contract, {
    organisationId: gateway.organisationId,
    runId: randomUUID(),
    timeoutMs: 9000,
    request: { model: model.name, ...request },
    ...fields,
  });

it('answers a run whole, and charges the run', async () => {
  const runId = randomUUID();
  const chat = await infer(inferChat, { messages, stream: true }, { runId });
  const embedded = await infer(inferEmbeddings, { input: 'abcd' }, { runId });
  expect(chat.reply.choices[0].message.content).toBe('Hello there.');
  expect(embedded.reply.data[0].embedding).toEqual([4, 2, 1, 0.5]);
  expect(model.requests[0]).toMatchObject({ stream: false, headers: { 'x-organization-id': gateway.organisationId } });
  expect(await gateway.usageOf(model, { groupBy: 'run,key' })).toMatchObject({ runId, keyId: null, requests: 2 });
});

it('uses the version that the run pinned', async () => {
  await gateway.call(putLlmConfig, { name: model.name, model: 'newer', baseUrl: model.baseUrl });
  await infer(inferChat, { messages }, { llmVersion: 1 });
  await infer(inferChat, { messages });
  expect(model.requests.map((request) => request.model)).toEqual(['upstream-model', 'newer']);
});

it('gives errors as values', async () => {
  model.answer(() => ({ status: 429, headers: { 'retry-after': '3' } }));
  expect((await infer(inferChat, { messages })).error).toMatchObject({ status: 429, retryAfterMs: 3000 });
  const stranger = await infer(inferChat, { messages }, { organisationId: randomUUID() });
  expect(stranger.error).toMatchObject({ status: 404, code: 'model_not_found' });
});

it('asks no model for a call that was given up while it waited its turn', async () => {
  const watch = { callId: randomUUID(), address: gateway.bus.address };
  gateway.bus.notify(inferenceAbandoned, { callId: watch.callId });
  await gateway.bus.call(locateGateway, {});
  expect((await infer(inferChat, { messages }, { watch })).error).toMatchObject({ status: 499 });
  expect(model.requests).toEqual([]);
});

it('gives up at timeoutMs, and hangs up on the provider', async () => {
  model.answer(() => ({ stall: true }));
  expect((await infer(inferChat, { messages }, { timeoutMs: 500 })).error).toMatchObject({
    status: 504,
    code: 'timeout',
  });
  await eventually(() => expect(model.requests[0].aborted).toBe(true));
});

it('has many slow calls under way at once', async () => {
  const CALLS = 150;
  const allArrived = Promise.withResolvers();
  model.answer(() => {
    if (model.requests.length === CALLS) allArrived.resolve({ text: 'Together' });
    return allArrived.promise;
  });
  const answers = await Promise.all(Array.from({ length: CALLS }, () => infer(inferChat, { messages })));
  expect(answers.filter(({ reply }) => reply)).toHaveLength(CALLS);
});

it('is found where it listens, or where WARREN_AI_GATEWAY_URL says', async () => {
  expect(await gateway.bus.call(locateGateway, {})).toEqual({ url: gateway.replicas[0].url });
  const other = await new Gateway().start({ replicas: 0 });
  await other.addReplica({ WARREN_AI_GATEWAY_URL: 'http://gateway:3000/' });
  const location = await other.bus.call(locateGateway, {}).finally(() => other.stop());
  expect(location).toEqual({ url: 'http://gateway:3000' });
});
