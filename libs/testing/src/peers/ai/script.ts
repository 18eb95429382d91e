import type { JsonObject } from '@warren/contracts';
import type { RecordedRequest } from '../../http-server.ts';

/** What a request asks for, in the same terms for every provider. */
export interface Question {
  route: 'chat' | 'completions' | 'embeddings';
  model: string;
  stream: boolean;
  /** The system prompt comes first, and each tool result is a message of its own. */
  messages: { role: string; text: string }[];
  /** The names of the tools on offer. */
  tools: string[];
  /** The texts to embed or to complete. */
  inputs: string[];
}

export interface ModelRequest extends RecordedRequest, Question {
  json: JsonObject;
  apiKey?: string;
  /** Becomes true when the connection closes before the reply has ended. */
  aborted: boolean;
}

export interface ScriptedCall {
  name: string;
  arguments?: JsonObject;
  id?: string;
  /** Gemini's thought signature. The first call of a turn has one by default. */
  signature?: string;
}

export interface Turn {
  /** A string is streamed word by word. An iterable is read only as fast as the caller reads. */
  text?: string | Iterable<string> | AsyncIterable<string>;
  toolCalls?: ScriptedCall[];
  thinking?: { text: string; signature: string };
  finish?: 'length' | 'filtered';
  /** 10 and 5 by default. With `null`, none is reported. */
  usage?: { input: number; output: number } | null;
  /** One vector for each input. */
  embeddings?: number[][];

  /** Answers with the provider's own error body, which holds `message`. */
  status?: number;
  message?: string;
  headers?: Record<string, string>;
  /** Goes silent: at once, or after that many events of a stream. */
  stall?: true | number;
  /** Drops the connection: at once, or after that many events of a stream. */
  cut?: true | number;
  /** Sends the provider's error event, which holds `message`, after that many events of a stream. */
  failAfter?: number;
  /** The body, as it is. */
  raw?: string | Uint8Array;
}

export type Script = (request: ModelRequest) => Turn | Promise<Turn>;

export const DEFAULT_USAGE = { input: 10, output: 5 };

export const piecesOf = ({ text = [] }: Turn) =>
  typeof text === 'string' ? text.split(/(?= )/).filter(Boolean) : text;

export const textOf = async (turn: Turn) => (await Array.fromAsync(piecesOf(turn))).join('');

export const halves = (text: string) => [text.slice(0, text.length >> 1), text.slice(text.length >> 1)];

export const vectorsOf = ({ inputs }: Question, turn: Turn, dimensions = 4) =>
  turn.embeddings ?? inputs.map((input) => Array.from({ length: dimensions }, (_, at) => input.length / 2 ** at));
