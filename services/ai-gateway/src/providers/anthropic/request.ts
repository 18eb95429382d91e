import { type ChatRequest, type ChatTool, stringifyJson } from '@warren/contracts';
import { z } from 'zod';
import { bareId, cargoOf } from '../call-ids.ts';
import { unsupported } from '../failure.ts';
import { knownModel } from '../known-models.ts';
import { type Body, type Line, type Post, withoutRefused } from '../provider.ts';
import { type Call, conversationOf, type Part, type Turn } from '../translation/conversation.ts';
import { imageOf, inTurn } from '../translation/images.ts';
import { refuseOpenAiOnly, stopsOf, tokenLimitOf } from '../translation/settings.ts';
import { isBlank } from './blank-stops.ts';
import { thoughtSchema } from './reply.ts';

const DEFAULT_MAX_TOKENS = 4096;
const JSON_ONLY = 'Reply with one JSON object and nothing else: no prose and no code fence.';
const TOOL_MODES = { auto: 'auto', required: 'any', none: 'none' };

const idOf = ({ id }: Call) => bareId(id).replace(/[^\w-]/g, '_');
const thoughtsSchema = z.array(thoughtSchema);
const thoughtsOf = ({ id }: Call) => cargoOf(id, 'anthropic', thoughtsSchema) ?? [];

async function blockOf(part: Part, line: Line): Promise<object> {
  switch (part.type) {
    case 'text':
      return part;
    case 'call':
      return { type: 'tool_use', id: idOf(part), name: part.name, input: part.input };
    case 'result':
      return { type: 'tool_result', tool_use_id: idOf(part.call), content: part.text.trim() ? part.text : undefined };
    case 'image': {
      if (/^https:/i.test(part.url)) return { type: 'image', source: { type: 'url', url: part.url } };
      const { mediaType, base64 } = await imageOf(part, line);
      return { type: 'image', source: { type: 'base64', media_type: mediaType, data: base64 } };
    }
  }
}

/** Thinking goes back where it was: at the start of the turn, or before the later call that it led to. */
async function messageOf({ role, parts }: Turn, line: Line) {
  const first = parts.find((part) => part.type === 'call');
  const blocks = await inTurn(parts, async (part) => [
    ...(part.type === 'call' && part !== first ? thoughtsOf(part) : []),
    await blockOf(part, line),
  ]);
  return { role, content: [...(first ? thoughtsOf(first) : []), ...blocks.flat()] };
}

const toolOf = ({ function: { name, description, parameters, strict } }: ChatTool) => ({
  name,
  description: description ?? undefined,
  input_schema: { type: 'object', ...parameters },
  strict: strict ? true : undefined,
});

function toolChoiceOf({ tool_choice: given, parallel_tool_calls: parallel }: ChatRequest) {
  if (!given && parallel !== false) return undefined;
  const choice = given ?? 'auto';
  const mode = typeof choice === 'string' ? { type: TOOL_MODES[choice] } : { type: 'tool', name: choice.function.name };
  return parallel === false && choice !== 'none' ? { ...mode, disable_parallel_tool_use: true } : mode;
}

function effortOf({ reasoning_effort: effort }: ChatRequest): string | undefined {
  if (effort === 'minimal') return 'low';
  return effort === 'none' ? undefined : (effort ?? undefined);
}

export const wantsJson = ({ response_format: format }: ChatRequest) => (format?.type ?? 'text') !== 'text';

const joined = (...texts: (string | false | undefined)[]) => texts.filter(Boolean).join('\n\n') || undefined;

export async function anthropicRequest(request: ChatRequest, line: Line): Promise<Pick<Post, 'body' | 'amend'>> {
  refuseOpenAiOnly(request, 'Anthropic');
  if ((request.n ?? 1) > 1) throw unsupported('n', 'Anthropic models give one choice.');
  const { model, maxOutputTokens = knownModel(model)?.maxOutputTokens ?? DEFAULT_MAX_TOKENS } = line.target;
  const { tools, temperature, response_format: format } = request;
  const { system, turns } = conversationOf(request.messages);
  const { schema, strict } = (format?.type === 'json_schema' ? format.json_schema : undefined) ?? {};
  const effort = effortOf(request);
  const plainOutput = effort ? { effort } : undefined;
  const shapedOutput = schema && { effort, format: { type: 'json_schema', schema } };

  const body = {
    model,
    max_tokens: tokenLimitOf(request) ?? maxOutputTokens,
    system: joined(system, wantsJson(request) && !schema && JSON_ONLY),
    messages: await inTurn(turns, (turn) => messageOf(turn, line)),
    temperature: typeof temperature === 'number' ? Math.min(temperature, 1) : undefined,
    top_p: request.top_p === 1 ? undefined : (request.top_p ?? undefined),
    top_k: request.top_k,
    stop_sequences: stopsOf(request, (stop) => !isBlank(stop)),
    ...(tools?.length ? { tools: tools.map(toolOf), tool_choice: toolChoiceOf(request) } : undefined),
    thinking: request.thinking ?? (request.reasoning_effort === 'none' ? { type: 'disabled' } : undefined),
    output_config: shapedOutput ?? plainOutput,
    cache_control: request.cache_control,
  };

  function amend(refused: Body, reason: string): Body | undefined {
    // Anthropic enforces only some schemas, on only some models. One that is not strict may be asked for in words.
    const isShaped = shapedOutput && refused.output_config === shapedOutput;
    if (isShaped && strict !== true && /output.(?:config|format)|schema|structured/i.test(reason)) {
      const wish = `It must match this JSON Schema: ${stringifyJson(schema)}`;
      return { ...refused, output_config: plainOutput, system: joined(system, JSON_ONLY, wish) };
    }
    // Newer models take one of these or none, and many clients always send them.
    return withoutRefused(refused, reason, ['top_p', 'top_k', 'temperature']);
  }
  return { body, amend };
}
