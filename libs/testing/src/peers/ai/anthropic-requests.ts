import { z } from 'zod';
import type { RecordedRequest } from '../../http-server.ts';
import type { Question } from './script.ts';
import { demand } from './stand-in.ts';

const anyObject = z.record(z.string(), z.unknown());
const toolId = z.string().regex(/^[\w-]+$/);
const toolName = z.string().regex(/^[\w-]{1,128}$/);
const cacheControl = { cache_control: anyObject.optional() };

const text = z.strictObject({
  type: z.literal('text'),
  text: z.string().regex(/\S/, 'text content blocks must contain non-whitespace text'),
  ...cacheControl,
});
const image = z.strictObject({
  type: z.literal('image'),
  source: z.discriminatedUnion('type', [
    z.strictObject({ type: z.literal('url'), url: z.url({ protocol: /^https$/ }) }),
    z.strictObject({
      type: z.literal('base64'),
      media_type: z.enum(['image/jpeg', 'image/png', 'image/gif', 'image/webp']),
      data: z.base64(),
    }),
  ]),
  ...cacheControl,
});
const orText = <Block extends z.ZodType>(block: Block) =>
  z.preprocess((given) => (typeof given === 'string' ? [{ type: 'text', text: given }] : given), z.array(block));

const block = z.discriminatedUnion('type', [
  text,
  image,
  z.strictObject({ type: z.literal('thinking'), thinking: z.string(), signature: z.string().min(1) }),
  z.strictObject({ type: z.literal('redacted_thinking'), data: z.string() }),
  z.strictObject({
    type: z.literal('tool_use'),
    id: toolId,
    name: toolName,
    input: anyObject,
    caller: anyObject.optional(),
  }),
  z.strictObject({
    type: z.literal('tool_result'),
    tool_use_id: toolId,
    content: orText(z.union([text, image])).optional(),
  }),
]);
type Block = z.infer<typeof block>;

const fraction = z.number().min(0).max(1).optional();
const request = z.strictObject({
  model: z.string(),
  max_tokens: z.int().min(0),
  system: orText(text).optional(),
  messages: z.array(z.strictObject({ role: z.enum(['user', 'assistant']), content: orText(block) })).min(1),
  stream: z.boolean().optional(),
  temperature: fraction,
  top_p: fraction,
  top_k: z.int().optional(),
  stop_sequences: z.array(z.string().regex(/\S/, 'each stop sequence must contain non-whitespace')).optional(),
  tools: z
    .array(
      z.strictObject({
        name: toolName,
        description: z.string().optional(),
        input_schema: z.object({ type: z.literal('object') }),
        strict: z.boolean().optional(),
      }),
    )
    .optional(),
  tool_choice: z.object({ type: z.enum(['auto', 'any', 'tool', 'none']) }).optional(),
  thinking: z.object({ type: z.string() }).optional(),
  output_config: z
    .strictObject({
      effort: z.enum(['low', 'medium', 'high', 'xhigh', 'max']).optional(),
      format: z.strictObject({ type: z.literal('json_schema'), schema: anyObject }).optional(),
    })
    .optional(),
  metadata: z.strictObject({ user_id: z.string() }).optional(),
});

function checkTurns({ messages, thinking }: z.infer<typeof request>): void {
  let open: string[] = [];
  for (const [at, { role, content }] of messages.entries()) {
    demand(content.length > 0, `messages.${at}: all messages must have non-empty content`);
    const results = content.flatMap((each) => (each.type === 'tool_result' ? [each.tool_use_id] : []));
    const comeFirst = content.slice(0, results.length).every(({ type }) => type === 'tool_result');
    const match = results.toSorted().join() === open.toSorted().join();
    demand(comeFirst && match, `messages.${at}: each tool_use needs its tool_result block immediately after`);
    open = content.flatMap((each) => (each.type === 'tool_use' ? [each.id] : []));
    demand(role === 'assistant' || open.length === 0, `messages.${at}: tool_use belongs in an assistant message`);
    if (thinking?.type === 'enabled' && open.length > 0 && at === messages.length - 2) {
      demand(content[0]?.type.endsWith('thinking'), `messages.${at}: must start with a thinking block`);
    }
  }
}

const textIn = (blocks: Block[] = []) => blocks.map((each) => (each.type === 'text' ? each.text : '')).join('');

export function readAnthropicRequest({ url, headers }: RecordedRequest, json: unknown): Question {
  demand(url === '/v1/messages', 'Not found', 404);
  const version = headers['anthropic-version'];
  demand(version === '2023-06-01' || version === '2026-10-21', 'anthropic-version: header is required');
  const body = request.parse(json);
  const samples = (body.temperature ?? body.top_p ?? body.top_k) !== undefined;
  demand(version === '2023-06-01' || !samples, 'temperature, top_p and top_k are not part of this API version');
  checkTurns(body);
  const turns = body.messages.flatMap(({ role, content }) => [
    ...content.flatMap((each) => (each.type === 'tool_result' ? [{ role: 'tool', text: textIn(each.content) }] : [])),
    ...(content.some(({ type }) => type !== 'tool_result') ? [{ role, text: textIn(content) }] : []),
  ]);
  return {
    route: 'chat',
    model: body.model,
    stream: body.stream ?? false,
    messages: [...(body.system ? [{ role: 'system', text: textIn(body.system) }] : []), ...turns],
    tools: body.tools?.map(({ name }) => name) ?? [],
    inputs: [],
  };
}
