import {
  type ChatMessage,
  type ChatRequest,
  describeFault,
  type Fault,
  isTemplate,
  type Json,
  type JsonObject,
  jsonObjectSchema,
  parseUserJson,
  stringifyJson,
} from '@warren/contracts';
import type { UserSchema } from '@warren/runtime/user-input';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { StepFailure } from '../../steps/step-failure.ts';
import { invalidSetting } from '../integrations/settings.ts';
import { compileModelSchema } from '../model-schema.ts';
import type { EffectContext, Progress, SettingFault } from '../node-type.ts';
import { numeric } from '../setting-schemas.ts';
import { type Answer, contentOf, modelTurnFinished, totalUsage } from './answer.ts';

export const otherSchemaNames = { jsonSchema: 'schema', outputSchema: 'schema' };

/** Without a `type`, any text, number or list would fit `properties`. */
const withType = (schema: JsonObject): JsonObject => ('properties' in schema ? { type: 'object', ...schema } : schema);

export const schemaShape = {
  schema: jsonObjectSchema.transform(withType).optional().describe('A JSON Schema that the answer must fit.'),
  maxRepairs: numeric(z.int().min(0).max(5))
    .default(1)
    .describe('How often the model is told what does not fit, and asked again.'),
};

const compiled = new LRUCache<string, UserSchema>({
  max: 200,
  maxSize: 4 * 1024 * 1024,
  sizeCalculation: (_, text) => text.length,
});

function checkerOf(schema: JsonObject): UserSchema | SyntaxError {
  const text = stringifyJson(schema);
  try {
    const check = compiled.get(text) ?? compileModelSchema(schema);
    compiled.set(text, check);
    return check;
  } catch (error) {
    return error as SyntaxError;
  }
}

/** A schema with a template in it can only be checked when the step runs. */
export function checkWrittenSchema(written: JsonObject): SettingFault[] {
  return ['schema', ...Object.keys(otherSchemaNames)].flatMap((key) => {
    const schema = jsonObjectSchema.safeParse(written[key]).data;
    const check = schema && !isTemplate(stringifyJson(schema)) && checkerOf(schema);
    return check instanceof SyntaxError ? [{ path: [key], message: check.message }] : [];
  });
}

/** Models like to put JSON in a code fence, between two remarks, or after their thoughts. */
function jsonIn(whole: string): Json | undefined {
  const text = whole.split('</think>').at(-1) ?? whole;
  const between = (open: string, close: string) => text.slice(text.indexOf(open), text.lastIndexOf(close) + 1);
  const fenced = text.split('```')[1]?.replace(/^json/i, '') ?? '';
  const outermostFirst = [between('{', '}'), between('[', ']')].sort((one, other) => other.length - one.length);
  for (const candidate of [whole, text, fenced, ...outermostFirst]) {
    try {
      return parseUserJson(candidate);
    } catch {
      continue;
    }
  }
  return undefined;
}

function judge(answer: Answer, check: UserSchema): { json: Json; faults: Fault[] } {
  const json = jsonIn(contentOf(answer.message));
  if (json !== undefined) return { json, faults: check(json) };
  const message = answer.finishReason === 'length' ? 'It was cut off at the limit of tokens.' : 'It is not JSON.';
  return { json: null, faults: [{ field: '', message }] };
}

const listed = (faults: Fault[]) => faults.map(describeFault).join(' ');

function repairOf(answer: Answer, check: UserSchema): ChatMessage[] {
  const content = `Your answer does not fit the schema. ${listed(judge(answer, check).faults)} Give the corrected JSON alone.`;
  // Some providers refuse an empty message.
  return [...(contentOf(answer.message) === '' ? [] : [answer.message]), { role: 'user', content }];
}

/** Not every server heeds `response_format`, and OpenAI takes it only for an object, so the prompt says it too. */
function demanding(schema: JsonObject, request: ChatRequest): ChatRequest {
  const demand = `Answer with JSON alone, which must fit this JSON Schema:\n${stringifyJson(schema)}`;
  const [first, ...rest] = request.messages;
  const messages: ChatMessage[] =
    first?.role === 'system'
      ? [{ ...first, content: `${contentOf(first)}\n\n${demand}` }, ...rest]
      : [{ role: 'system', content: demand }, ...request.messages];
  const format = { type: 'json_schema', json_schema: { name: 'answer', schema } } as const;
  return { ...request, messages, ...(schema.type === 'object' && { response_format: format }) };
}

/** Asks for JSON that fits `schema`. An answer that does not is a stage of the step, and the next asks for a repair. */
export async function askForJson(
  request: ChatRequest,
  { schema, maxRepairs }: { schema: JsonObject; maxRepairs: number },
  context: EffectContext,
): Promise<Progress | (Answer & { json: Json })> {
  const check = checkerOf(schema);
  if (check instanceof SyntaxError) throw invalidSetting(['schema'], check.message);
  const earlier = context.journal.own().map(({ value }) => modelTurnFinished.read(value));
  const messages = [...request.messages, ...earlier.flatMap((answer) => repairOf(answer, check))];
  const answer = await context.tools.gateway.chat(context, demanding(schema, { ...request, messages }));
  const { json, faults } = judge(answer, check);
  if (faults.length === 0) return { ...answer, json, usage: totalUsage([...earlier, answer]) };
  if (earlier.length < maxRepairs) return { entries: [modelTurnFinished.of({ turn: earlier.length + 1, ...answer })] };
  throw new StepFailure('InvalidModelOutput', `The model's answer does not fit the schema. ${listed(faults)}`, {
    details: { text: contentOf(answer.message), faults: faults.map(({ field, message }) => ({ field, message })) },
    retryable: true,
  });
}
