import { eventually } from '@warren/testing';
import OpenAI from 'openai';

/**
 * Calls the AI gateway with the OpenAI SDK and from a run. A workflow stands in for the provider, so that the test needs
 * no server that the gateway could reach. `ownUrl` is where the gateway reaches the api.
 */
export async function expectGatewayToAnswer(warren, ownUrl) {
  const message = { role: 'assistant', content: 'You said {{ trigger.messages.last.content }}' };
  const usage = { prompt_tokens: 3, completion_tokens: 4, total_tokens: 7 };
  await warren.deploy({
    name: 'provider',
    trigger: { type: 'rest-api', config: { endpointPath: '/provider/chat/completions', requireAuthentication: false } },
    nodes: [
      {
        id: 'reply',
        type: 'webhook-response',
        config: { body: { choices: [{ index: 0, message, finish_reason: 'stop' }], usage } },
      },
    ],
  });
  const config = { provider: 'openai', model: 'echo', baseUrl: `${ownUrl}/provider` };
  expect(await warren.api('PUT', '/llm-configs/echo', config)).toMatchObject({ status: 200 });

  const { key } = (await warren.api('POST', '/keys', { name: 'sdk', scopes: ['ai-gateway:inference'] })).body;
  const openai = new OpenAI({ baseURL: `${warren.url}/api/v1/ai`, apiKey: key });
  const reply = await openai.chat.completions.create({ model: 'echo', messages: [{ role: 'user', content: 'one' }] });
  expect(reply.choices[0].message.content).toBe('You said one');

  const { id } = await warren.deploy({
    name: 'ask',
    trigger: { type: 'manual' },
    nodes: [{ id: 'ask', type: 'llm', config: { model: 'echo', prompt: 'two' } }],
  });
  const { runId } = (await warren.api('POST', `/workflows/${id}/runs`, {})).body;
  expect(await warren.waitForRun(runId)).toMatchObject({ nodes: { ask: { output: { text: 'You said two' } } } });
  await eventually(async () => {
    const { items } = (await warren.api('GET', '/usage?groupBy=model')).body;
    expect(items).toMatchObject([{ requests: 2, totalTokens: 14 }]);
  });
}
