import { z } from 'zod';
import type { RecordedRequest } from '../../http-server.ts';
import type { Question } from './script.ts';
import { demand } from './stand-in.ts';

const passed = (...names: string[]) => Object.fromEntries(names.map((name) => [name, z.unknown().optional()]));
const name = z.string().regex(/^[\w-]{1,64}$/);
const callId = z.string().min(1).max(40);

const part = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('text'), text: z.string() }),
  z.strictObject({ type: z.literal('image_url'), image_url: z.object({ url: z.url() }) }),
]);
const message = z.object({
  role: z.enum(['system', 'developer', 'user', 'assistant', 'tool']),
  content: z.union([z.string(), z.array(part)]).nullish(),
  tool_call_id: callId.optional(),
  tool_calls: z
    .array(z.object({ id: callId, type: z.literal('function'), function: z.object({ name, arguments: z.string() }) }))
    .min(1)
    .nullish(),
});

const generation = {
  model: z.string(),
  stream: z.boolean().nullish(),
  stream_options: z.strictObject({ include_usage: z.boolean().optional() }).nullish(),
  ...passed('max_tokens', 'temperature', 'top_p', 'stop', 'n', 'seed', 'user'),
  ...passed('frequency_penalty', 'presence_penalty', 'logit_bias', 'logprobs'),
};
const chat = z.strictObject({
  ...generation,
  messages: z.array(message).min(1),
  tools: z
    .array(z.object({ type: z.literal('function'), function: z.object({ name }) }))
    .min(1)
    .nullish(),
  ...passed('tool_choice', 'parallel_tool_calls', 'response_format', 'max_completion_tokens', 'top_logprobs'),
  ...passed('reasoning_effort', 'verbosity', 'metadata', 'store', 'service_tier'),
});
const texts = z.union([z.string(), z.array(z.int()).transform(String)]);
const inputs = z.union([texts.transform((text) => [text]), z.array(texts)]);
const completion = z.strictObject({ ...generation, prompt: inputs, ...passed('suffix', 'echo', 'best_of') });
const embeddings = z.strictObject({
  model: z.string(),
  input: inputs,
  ...passed('encoding_format', 'dimensions', 'user'),
});

function checkToolResults(messages: z.infer<typeof message>[]): void {
  const unanswered = "An assistant message with 'tool_calls' must be followed by a tool message for each of them.";
  let open = new Set<string>();
  for (const { role, tool_calls: calls, tool_call_id: id = '' } of messages) {
    if (role === 'tool') {
      demand(open.delete(id), "A message with role 'tool' must answer a preceding message with 'tool_calls'.");
    } else {
      demand(open.size === 0, unanswered);
      open = new Set(calls?.map((call) => call.id));
    }
  }
  demand(open.size === 0, unanswered);
}

const textIn = (content: z.infer<typeof message>['content']) =>
  typeof content === 'string' ? content : (content ?? []).map((each) => ('text' in each ? each.text : '')).join('');

export function readOpenAiRequest({ url }: RecordedRequest, json: unknown): Question {
  const nothing = { stream: false, messages: [], tools: [], inputs: [] };
  if (url === '/v1/embeddings') {
    const { model, input } = embeddings.parse(json);
    return { ...nothing, route: 'embeddings', model, inputs: input };
  }
  demand(url === '/v1/chat/completions' || url === '/v1/completions', `Invalid URL (POST ${url})`, 404);
  const body = (url === '/v1/completions' ? completion : chat).parse(json);
  demand(body.stream === true || !body.stream_options, "'stream_options' is only allowed when 'stream' is enabled.");
  const asked = { ...nothing, model: body.model, stream: body.stream ?? false };
  if ('prompt' in body) return { ...asked, route: 'completions', inputs: body.prompt };
  checkToolResults(body.messages);
  return {
    ...asked,
    route: 'chat',
    messages: body.messages.map(({ role, content }) => ({ role, text: textIn(content) })),
    tools: body.tools?.map((tool) => tool.function.name) ?? [],
  };
}
