import { type ChatMessage, isJsonObject, type JsonObject, parseUserJson, type ToolCall } from '@warren/contracts';
import { badRequest, unsupported } from '../failure.ts';

export interface Text {
  type: 'text';
  text: string;
}
export interface Picture {
  type: 'image';
  url: string;
  param: string;
}
export interface Call {
  type: 'call';
  id: string;
  name: string;
  input: JsonObject;
}
export interface Result {
  type: 'result';
  call: Call;
  text: string;
}
export type Part = Text | Picture | Call | Result;

export interface Turn {
  role: 'user' | 'assistant';
  parts: Part[];
}

function contentOf({ content }: ChatMessage, param: string): (Text | Picture)[] {
  if (typeof content === 'string') return [{ type: 'text', text: content }];
  return (content ?? []).map(({ type, text, refusal, image_url: image }, at) => {
    const place = `${param}.content[${at}]`;
    if (type === 'image_url' && image) return { type: 'image', url: image.url, param: `${place}.image_url.url` };
    const said = type === 'refusal' ? refusal : text;
    if (typeof said === 'string') return { type: 'text', text: said };
    throw unsupported(`${place}.type`, 'Only text and images can be sent to this provider.');
  });
}

function textOf(message: ChatMessage, param: string): string {
  const texts = contentOf(message, param).map((part) => {
    if (part.type === 'text') return part.text;
    throw unsupported(part.param, `A ${message.role} message can hold only text.`);
  });
  return texts.join('\n');
}

function callOf({ id, function: { name, arguments: text } }: ToolCall, param: string): Call {
  const refusal = () => badRequest(`${param}.function.arguments`, 'Must be the JSON text of an object.');
  let input;
  try {
    input = parseUserJson(text.trim() || '{}');
  } catch {
    throw refusal();
  }
  if (!isJsonObject(input)) throw refusal();
  return { type: 'call', id, name, input };
}

/**
 * The messages as Anthropic and Gemini want them: the system prompt apart, the roles alternating, no blank text, and
 * the results of a turn's calls right after it, in the order of the calls.
 */
export function conversationOf(messages: ChatMessage[]): { system?: string; turns: Turn[] } {
  const system: string[] = [];
  const turns: Turn[] = [];
  const unanswered = new Map<string, Result>();

  const add = (role: Turn['role'], part: Part) => {
    if (part.type === 'text' && part.text.trim() === '') return;
    const last = turns.at(-1);
    if (last?.role === role) last.parts.push(part);
    else turns.push({ role, parts: [part] });
  };
  const demandResults = (param: string) => {
    if (unanswered.size > 0) throw badRequest(param, 'Each tool call needs a tool message right after it.');
  };

  for (const [at, message] of messages.entries()) {
    const param = `messages[${at}]`;
    const { role } = message;
    if (role === 'function') throw unsupported(`${param}.role`, 'Use the role "tool" with this provider.');
    if (role === 'system' || role === 'developer') {
      system.push(textOf(message, param));
    } else if (role === 'tool') {
      const id = message.tool_call_id ?? '';
      const result = unanswered.get(id);
      if (!result) throw badRequest(`${param}.tool_call_id`, 'Answers no tool call of the assistant message before.');
      unanswered.delete(id);
      result.text = textOf(message, param);
    } else {
      demandResults(param);
      for (const part of contentOf(message, param)) add(role, part);
      const given = role === 'assistant' ? (message.tool_calls ?? []) : [];
      const calls = given.map((call, index) => callOf(call, `${param}.tool_calls[${index}]`));
      for (const call of calls) add('assistant', call);
      for (const call of calls) {
        const result: Result = { type: 'result', call, text: '' };
        add('user', result);
        unanswered.set(call.id, result);
      }
      if (unanswered.size < calls.length) throw badRequest(`${param}.tool_calls`, 'Each call needs an id of its own.');
    }
  }
  demandResults('messages');
  // Without its blank last message, a conversation would ask the model to go on with its own last words.
  if (turns.length === 0 || (turns.at(-1)?.role === 'assistant' && messages.at(-1)?.role === 'user')) {
    throw badRequest('messages', 'This provider needs a user message that is not blank.');
  }
  const prompt = system.join('\n\n');
  return { system: prompt.trim() ? prompt : undefined, turns };
}
