import type { ProviderName } from '@warren/contracts';

export interface KnownModel {
  provider: ProviderName;
  contextWindow: number;
  /** Absent for a model that only embeds. */
  maxOutputTokens?: number;
}

type Family = [prefixes: string[], contextWindow: number, maxOutputTokens?: number];

// A bare prefix such as `claude` catches models that are newer than this table, with figures that are safe for them.
const families: Record<ProviderName, Family[]> = {
  openai: [
    [['gpt-3.5-turbo'], 16_385, 4096],
    [['gpt-3.5-turbo-instruct'], 4096, 4096],
    [['gpt-4'], 8192, 8192],
    [['gpt-4-32k'], 32_768, 8192],
    [['gpt-4-turbo', 'gpt-4-0125', 'gpt-4-1106', 'gpt-4o-2024-05-13'], 128_000, 4096],
    [['gpt', 'gpt-4o', 'chatgpt', 'gpt-5-chat', 'gpt-5.1-chat', 'gpt-5.2-chat', 'gpt-5.3-chat'], 128_000, 16_384],
    [['gpt-4.1'], 1_047_576, 32_768],
    [['gpt-5', 'gpt-5.1', 'gpt-5.2'], 400_000, 128_000],
    [['o1', 'o3', 'o4-mini'], 200_000, 100_000],
    [['o1-mini', 'o1-preview'], 128_000, 32_768],
    [['text-embedding-3', 'text-embedding-ada'], 8191],
  ],
  anthropic: [
    [['claude-3'], 200_000, 4096],
    [['claude-3-5'], 200_000, 8192],
    [['claude', 'claude-opus-4'], 200_000, 32_000],
    [['claude-3-7', 'claude-sonnet-4', 'claude-haiku-4-5', 'claude-opus-4-5'], 200_000, 64_000],
    [['claude-opus-4-6', 'claude-opus-4-7', 'claude-opus-4-8', 'claude-sonnet-4-6'], 1_000_000, 128_000],
    [['claude-opus-5', 'claude-sonnet-5', 'claude-fable-5'], 1_000_000, 128_000],
  ],
  gemini: [
    [['gemini'], 1_048_576, 65_536],
    [['gemini-1.5', 'gemini-2.0'], 1_048_576, 8192],
    [['gemini-embedding', 'text-embedding-004'], 2048],
  ],
};

const byPrefix = new Map<string, KnownModel>(
  Object.entries(families).flatMap(([provider, rows]) =>
    rows.flatMap(([prefixes, contextWindow, maxOutputTokens]) =>
      prefixes.map(
        (prefix) => [prefix, { provider: provider as ProviderName, contextWindow, maxOutputTokens }] as const,
      ),
    ),
  ),
);

/** The longest prefix wins. It ends at a dash, so that `gpt-4` says nothing about `gpt-4o`. */
export function knownModel(model: string): KnownModel | undefined {
  const words = model.replace(/^(?:models\/|ft:)/, '').split(/[-:@]/, 8);
  return words.map((_, at) => byPrefix.get(words.slice(0, at + 1).join('-'))).findLast(Boolean);
}
