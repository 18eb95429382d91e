import type { AiError, Target } from '../upstream/index.ts';
import { KEPT_CHARACTERS } from '../usage/index.ts';
import type { Counts } from './endpoints.ts';
import { tokensInBytes } from './estimate.ts';

/** No call comes near it, and no sum of such counts overflows, whatever a server reports. */
const MOST_TOKENS = 1e9;

/** A provider charges nothing for a call that it refuses, but it has begun on one that ends in these ways. */
const BROKEN_OFF = new Set([
  'client_closed',
  'gateway_unavailable',
  'timeout',
  'upstream_timeout',
  'upstream_truncated',
]);

export interface Charge {
  promptTokens: number;
  completionTokens: number;
  isEstimate: boolean;
}

/** What one call has cost so far. */
export class Bill {
  /** Set once a model has begun to answer. */
  target?: Target;
  error?: AiError;
  /** The start of what the model wrote, if prompts are logged. */
  text = '';
  private writtenBytes = 0;
  private reported?: Counts;

  constructor(
    private readonly estimatePrompt: () => number,
    private readonly keepsText: boolean,
  ) {}

  add(text: string, usage: Counts | undefined): void {
    this.writtenBytes += Buffer.byteLength(text);
    if (this.keepsText && this.text.length <= KEPT_CHARACTERS) this.text += text;
    // Servers that do not count send zeros.
    if (usage && usage.prompt_tokens + usage.total_tokens > 0) this.reported = usage;
  }

  charge(): Charge {
    if (this.reported) {
      const { prompt_tokens: prompt, completion_tokens: completion = 0, total_tokens: total } = this.reported;
      return {
        promptTokens: Math.min(prompt, MOST_TOKENS),
        // Some servers count a model's reasoning only in the total.
        completionTokens: Math.min(Math.max(completion, total - prompt), MOST_TOKENS),
        isEstimate: false,
      };
    }
    const wasBegun = this.target !== undefined || BROKEN_OFF.has(this.error?.code ?? '');
    if (!wasBegun) return { promptTokens: 0, completionTokens: 0, isEstimate: false };
    return {
      promptTokens: this.estimatePrompt(),
      completionTokens: tokensInBytes(this.writtenBytes),
      isEstimate: true,
    };
  }

  /** Stands in for the usage that a server left out. */
  estimatedUsage() {
    const { promptTokens: prompt_tokens, completionTokens: completion_tokens } = this.charge();
    return { prompt_tokens, completion_tokens, total_tokens: prompt_tokens + completion_tokens, estimated: true };
  }
}
