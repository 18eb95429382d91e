import {
  compactionThresholds,
  inferChat,
  inferEmbeddings,
  inferencePulse,
  Refusal,
  resolveAgent,
} from '@warren/contracts';
import { startExecutor } from '../../../test-support/executor.ts';

const USAGE = { prompt_tokens: 10, completion_tokens: 5, total_tokens: 15 };

/** A turn that calls tools, each given as `[name, arguments]`. */
export const calling = (...calls) => ({
  content: null,
  tool_calls: calls.map(([name, given = {}], at) => ({
    id: `call_${at}`,
    type: 'function',
    function: { name, arguments: typeof given === 'string' ? given : JSON.stringify(given) },
  })),
});

export const refusing = (status, more = {}) => ({
  error: { status, message: `Refused with ${status}.`, type: 'api_error', param: null, code: null, ...more },
});

function completionOf(turn) {
  if (turn.error) return turn;
  const message = { role: 'assistant', ...(typeof turn === 'string' ? { content: turn } : turn) };
  const choice = { index: 0, message, finish_reason: message.tool_calls ? 'tool_calls' : 'stop' };
  return { reply: { id: 'c', object: 'chat.completion', created: 0, model: 'fake', choices: [choice], usage: USAGE } };
}

/** An executor, and a gateway on its bus whose model says what a test tells it to. */
export async function startWithGateway(options?) {
  const executor = await startExecutor(options);
  const agents = new Map();
  let script;
  const gateway = {
    calls: [],
    get requests() {
      return gateway.calls.map(({ request }) => request);
    },
    /** Each is a turn, or a function from the request to one. The last is repeated. */
    says(...turns) {
      gateway.calls = [];
      script = turns;
    },
    setAgent(name, { contextWindow = 128_000, version = 1, compaction = 'balanced', ...settings } = {}) {
      agents.set(name, {
        ...{ name, instructions: 'Be brief.', tools: [], maxTurns: 10, temperature: null, maxTokens: null },
        ...settings,
        compaction: compactionThresholds(compaction, contextWindow),
        llm: { name: 'main', version, model: 'fake', provider: 'openai', contextWindow, source: 'team' },
      });
    },
  };
  await executor.bus.handle(inferChat, async (call) => {
    const turn = script[gateway.calls.push(call) - 1] ?? script.at(-1);
    const pulses = setInterval(() => executor.bus.notify(inferencePulse, { callId: call.watch.callId }), 1000).unref();
    try {
      return completionOf(typeof turn === 'function' ? await turn(call.request) : turn);
    } finally {
      clearInterval(pulses);
    }
  });
  await executor.bus.handle(inferEmbeddings, ({ request: { input } }) => {
    const data = input.map((text, index) => ({ object: 'embedding', index, embedding: [text.length, 0.5] }));
    const usage = { prompt_tokens: 3, total_tokens: 3 };
    return { reply: { object: 'list', model: 'fake', data: data.toReversed(), usage } };
  });
  await executor.bus.handle(resolveAgent, ({ name }) => {
    if (!agents.has(name)) throw new Refusal('NotFound', `There is no agent "${name}".`);
    return agents.get(name);
  });
  return { executor, gateway };
}
