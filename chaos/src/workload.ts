import { randomBytes } from 'node:crypto';
import type { Stack } from '@warren/testing';
import type { Step } from './ledger.ts';

export interface Webhook {
  path: string;
  secret: string;
}

// Enough to outlast a cut line to the sink.
const retry = { attempts: 10, backoffMs: 200 };

function orders(sinkUrl: string) {
  const call = (step: Step, after?: string[]) => ({
    ...{ id: step, type: 'http-request', after, retry },
    config: {
      method: 'POST',
      url: sinkUrl,
      headers: { authorization: 'Bearer {{ secrets.SINK_TOKEN }}' },
      body: { number: '{{ trigger.body.number }}', runId: '{{ execution.id }}', step },
    },
  });
  return {
    name: 'orders',
    trigger: { type: 'webhook', config: { secret: '{{ secrets.HOOK }}', rateLimit: false } },
    nodes: [
      call('reserve'),
      { id: 'unusual', type: 'conditional', config: { if: '{{ trigger.body.asksModel }}' } },
      { id: 'ask', type: 'llm', after: 'unusual.true', retry, config: { model: 'main', prompt: 'Is it in order?' } },
      call('charge', ['ask', 'unusual.false']),
      { id: 'pause', type: 'wait', config: { seconds: '{{ trigger.body.waitSeconds }}' } },
      call('confirm'),
    ],
  };
}

/** Gives the scheduler streams and read models to keep through the faults. */
const heartbeat = {
  name: 'heartbeat',
  trigger: { type: 'schedule', config: { schedule: '* * * * *' } },
  nodes: [{ id: 'beat', type: 'set', config: { values: { isAlive: true } } }],
};

/** Sets up work for all six services. */
export async function deployWorkload(stack: Stack, sinkUrl: string, modelUrl: string): Promise<Webhook> {
  async function put(path: string, body: object): Promise<void> {
    const { status, text } = await stack.api('PUT', path, body);
    if (status >= 300) throw new Error(`PUT ${path} was answered with ${status}: ${text}`);
  }
  const newSecret = () => randomBytes(16).toString('hex');
  const secret = newSecret();
  await put('/secrets/HOOK', { value: secret });
  await put('/secrets/SINK_TOKEN', { value: newSecret() });
  await put('/secrets/MODEL_KEY', { value: newSecret() });
  await put('/llm-configs/main', { model: 'stand-in', baseUrl: modelUrl, credential: 'MODEL_KEY' });
  await stack.deploy(heartbeat);
  const { url } = await stack.deploy(orders(sinkUrl));
  return { path: new URL(url).pathname, secret };
}
