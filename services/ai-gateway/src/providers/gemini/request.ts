import type { ChatRequest, ChatTool } from '@warren/contracts';
import { z } from 'zod';
import { bareId, cargoOf } from '../call-ids.ts';
import { unsupported } from '../failure.ts';
import type { Body, Line } from '../provider.ts';
import { conversationOf, type Part, type Turn } from '../translation/conversation.ts';
import { imageOf, inTurn } from '../translation/images.ts';
import { refuseOpenAiOnly, stopsOf, tokenLimitOf } from '../translation/settings.ts';

/** What Google documents for a call that no Gemini model made. */
const NO_SIGNATURE = 'skip_thought_signature_validator';
const TOOL_MODES = { auto: 'AUTO', required: 'ANY', none: 'NONE' };
const THINKING_BUDGETS = new Map(Object.entries({ none: 0, minimal: 1024, low: 1024, medium: 8192, high: 24_576 }));

const signatureSchema = z.string();
const isBeforeGemini3 = (model: string) => /(?:^|\/)gemini-[12]\./.test(model);

async function partOf(part: Part, needsSignature: boolean, line: Line): Promise<object> {
  switch (part.type) {
    case 'text':
      return { text: part.text };
    case 'call':
      return {
        functionCall: { id: bareId(part.id), name: part.name, args: part.input },
        thoughtSignature: cargoOf(part.id, 'gemini', signatureSchema) ?? (needsSignature ? NO_SIGNATURE : undefined),
      };
    case 'result':
      return { functionResponse: { id: bareId(part.call.id), name: part.call.name, response: { output: part.text } } };
    case 'image': {
      const { mediaType, base64 } = await imageOf(part, line);
      return { inlineData: { mimeType: mediaType, data: base64 } };
    }
  }
}

async function contentOf({ role, parts }: Turn, line: Line) {
  const signed = isBeforeGemini3(line.target.model) ? undefined : parts.find(({ type }) => type === 'call');
  return {
    role: role === 'assistant' ? 'model' : 'user',
    parts: await inTurn(parts, (part) => partOf(part, part === signed, line)),
  };
}

const declarationOf = ({ function: { name, description, parameters } }: ChatTool) => ({
  name,
  description: description ?? undefined,
  parametersJsonSchema: parameters ? { type: 'object', ...parameters } : undefined,
});

function toolsOf({ tools, tool_choice: choice }: ChatRequest): Body {
  if (!tools?.length) return {};
  const declared = { tools: [{ functionDeclarations: tools.map(declarationOf) }] };
  if (!choice) return declared;
  const functionCallingConfig =
    typeof choice === 'string'
      ? { mode: TOOL_MODES[choice] }
      : { mode: 'ANY', allowedFunctionNames: [choice.function.name] };
  return { ...declared, toolConfig: { functionCallingConfig } };
}

function thinkingOf({ reasoning_effort: effort }: ChatRequest, model: string): Body | undefined {
  if (!effort) return undefined;
  if (!isBeforeGemini3(model) && effort !== 'none') return { thinkingLevel: effort.toUpperCase() };
  if (THINKING_BUDGETS.has(effort)) return { thinkingBudget: THINKING_BUDGETS.get(effort) };
  throw unsupported('reasoning_effort', `Must be one of ${[...THINKING_BUDGETS.keys()].join(', ')} for this model.`);
}

/** Most Gemini models refuse a penalty, even that of 0 which many clients always send. */
const unlessZero = (penalty: number | null | undefined) => (penalty === 0 ? undefined : (penalty ?? undefined));

export async function geminiRequest(request: ChatRequest, line: Line): Promise<Body> {
  refuseOpenAiOnly(request, 'Gemini');
  const { system, turns } = conversationOf(request.messages);
  const { type: format = 'text', json_schema: shape } = request.response_format ?? {};
  return {
    systemInstruction: system && { parts: [{ text: system }] },
    contents: await inTurn(turns, (turn) => contentOf(turn, line)),
    ...toolsOf(request),
    generationConfig: {
      maxOutputTokens: tokenLimitOf(request),
      temperature: request.temperature ?? undefined,
      topP: request.top_p ?? undefined,
      topK: request.top_k ?? undefined,
      stopSequences: stopsOf(request),
      candidateCount: request.n ?? undefined,
      seed: request.seed ?? undefined,
      presencePenalty: unlessZero(request.presence_penalty),
      frequencyPenalty: unlessZero(request.frequency_penalty),
      responseMimeType: format === 'text' ? undefined : 'application/json',
      responseJsonSchema: format === 'json_schema' ? shape?.schema : undefined,
      thinkingConfig: thinkingOf(request, line.target.model),
    },
  };
}
