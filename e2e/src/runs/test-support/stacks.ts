import { createHmac } from 'node:crypto';
import { describeWithBroker } from '@warren/testing';

export const SECRET = 'a-signing-secret';

/** Runs `suite` for one process, and for separate processes with two replicas each of ingress and the executor. */
export function inBothArrangements(suite) {
  const replicas = { executor: 2, 'trigger-ingress': 2 };
  for (const [describeIt, name, layout] of [
    [describe, 'in one process', { arrangement: 'one-process' }],
    [describeWithBroker, 'in separate processes', { arrangement: 'separate', replicas }],
  ]) {
    describeIt(name, () => void suite(layout));
  }
}

export const webhookTrigger = (config = {}) => ({
  type: 'webhook',
  config: { secret: SECRET, rateLimit: false, ...config },
});

export async function deliver(url, body, key) {
  const signature = `sha256=${createHmac('sha256', SECRET).update(body).digest('hex')}`;
  const headers = { 'content-type': 'application/json', 'x-webhook-signature': signature, 'idempotency-key': key };
  const response = await fetch(url, { method: 'POST', headers, body });
  return { status: response.status, ...(await response.json()) };
}

export async function allRuns(stack, workflowId) {
  const runs = [];
  for (let cursor = ''; cursor !== null;) {
    const { body } = await stack.api('GET', `/runs?workflow=${workflowId}&limit=200${cursor && `&cursor=${cursor}`}`);
    runs.push(...body.items);
    cursor = body.next;
  }
  return runs;
}

/** `Promise.all` over `items`, with a few at a time. */
export async function inParallel(items, task, width = 10) {
  const results = [];
  const queue = items.entries();
  const work = async () => {
    for (const [at, item] of queue) results[at] = await task(item, at);
  };
  await Promise.all(Array.from({ length: width }, work));
  return results;
}
