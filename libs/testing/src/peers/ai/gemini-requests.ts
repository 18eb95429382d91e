import { stringifyJson } from '@warren/contracts';
import { z } from 'zod';
import type { RecordedRequest } from '../../http-server.ts';
import type { Question } from './script.ts';
import { demand } from './stand-in.ts';

const ROUTE = /^\/v1(?:beta)?\/models\/([^:/]+):(generateContent|streamGenerateContent\?alt=sse|batchEmbedContents)$/;

const anyObject = z.record(z.string(), z.unknown());
const name = z.string().regex(/^[a-z_][\w.:-]{0,127}$/i);
const id = z.string().optional();

const part = z
  .strictObject({
    text: z.string().min(1),
    thought: z.boolean(),
    thoughtSignature: z.string(),
    inlineData: z.strictObject({ mimeType: z.string(), data: z.base64() }),
    functionCall: z.strictObject({ id, name, args: anyObject.optional() }),
    functionResponse: z.strictObject({ id, name, response: anyObject }),
  })
  .partial();
type Part = z.infer<typeof part>;
const content = z.strictObject({ role: z.enum(['user', 'model']).optional(), parts: z.array(part).min(1) });

const declaration = z.strictObject({
  name,
  description: z.string().optional(),
  parametersJsonSchema: anyObject.optional(),
});
const generationConfig = z.partialRecord(
  z.enum([
    'maxOutputTokens',
    'temperature',
    'topP',
    'topK',
    'stopSequences',
    'candidateCount',
    'seed',
    'presencePenalty',
    'frequencyPenalty',
    'responseMimeType',
    'responseJsonSchema',
    'thinkingConfig',
  ]),
  z.unknown(),
);
const generation = z.strictObject({
  contents: z.array(content).min(1),
  systemInstruction: content.optional(),
  tools: z.array(z.strictObject({ functionDeclarations: z.array(declaration).min(1) })).optional(),
  toolConfig: z.object({ functionCallingConfig: z.object({ mode: z.enum(['AUTO', 'ANY', 'NONE']) }) }).optional(),
  generationConfig: generationConfig.optional(),
});
export const embeddingsSchema = z.strictObject({
  requests: z
    .array(
      z.strictObject({ model: z.string().startsWith('models/'), content, outputDimensionality: z.int().optional() }),
    )
    .min(1)
    .max(100, 'at most 100 requests can be in one batch'),
});

function checkTurns(contents: z.infer<typeof content>[], needsSignatures: boolean): void {
  let open: string[] = [];
  for (const [at, { role, parts }] of contents.entries()) {
    const answered = parts.flatMap(({ functionResponse }) => functionResponse?.name ?? []);
    demand(answered.join() === open.join(), 'The function response parts must match the function call turn before.');
    const calls = parts.filter(({ functionCall }) => functionCall);
    open = calls.flatMap(({ functionCall }) => functionCall?.name ?? []);
    if (calls.length === 0) continue;
    const followsUser = role === 'model' && contents[at - 1]?.role === 'user';
    demand(followsUser, 'A function call turn must come right after a user turn or a function response turn.');
    demand(!needsSignatures || calls[0]?.thoughtSignature, 'Function call is missing a thought_signature.');
  }
}

const textIn = (parts: Part[]) => parts.map(({ text = '' }) => text).join('');

function resultIn({ functionResponse }: Part): Question['messages'] {
  if (!functionResponse) return [];
  const { response } = functionResponse;
  return [{ role: 'tool', text: typeof response.output === 'string' ? response.output : stringifyJson(response) }];
}

export function readGeminiRequest({ url }: RecordedRequest, json: unknown): Question {
  const [, model, method] = ROUTE.exec(url) ?? [];
  demand(model && method, 'Not found.', 404);
  if (method === 'batchEmbedContents') {
    const inputs = embeddingsSchema.parse(json).requests.map((each) => textIn(each.content.parts));
    return { route: 'embeddings', model, stream: false, messages: [], tools: [], inputs };
  }
  const { contents, systemInstruction: system, tools = [] } = generation.parse(json);
  checkTurns(contents, !/^gemini-[12]\./.test(model));
  const turns = contents.flatMap(({ role, parts }) => {
    const said = { role: role === 'model' ? 'assistant' : 'user', text: textIn(parts) };
    return [...parts.flatMap(resultIn), ...(parts.every((each) => each.functionResponse) ? [] : [said])];
  });
  return {
    route: 'chat',
    model,
    stream: method !== 'generateContent',
    messages: [...(system ? [{ role: 'system', text: textIn(system.parts) }] : []), ...turns],
    tools: tools.flatMap(({ functionDeclarations }) => functionDeclarations.map((each) => each.name)),
    inputs: [],
  };
}
