import type { Endpoint } from '../throughput.ts';

export const MODEL = 'stub-model';
export const PROVIDER_KEY = 'stub-key';
export const ANSWER = 'The parcel left on Monday, and should reach you by Thursday at noon.';
export const usage = { prompt_tokens: 230, completion_tokens: 15, total_tokens: 245 };

const messages = [
  { role: 'system', content: 'You answer questions about orders.' },
  { role: 'user', content: 'Where is my parcel? '.repeat(45) },
];

/** About 1 KB. */
export const chatRequest = (stream: boolean) => JSON.stringify({ model: MODEL, stream, messages });

/** Something that takes chat completions at `url`, and answers with `ANSWER`. */
export interface Contender extends Endpoint {
  /** Throws unless it has recorded `answered` more calls, and at most `abandoned` that were open at the end. */
  checkUsage?(answered: number, abandoned: number): Promise<void>;
}
