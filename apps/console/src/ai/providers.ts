import type { ProviderName } from '@warren/contracts';

export const providers: Record<ProviderName, { label: string; color: string }> = {
  openai: { label: 'OpenAI', color: 'teal' },
  anthropic: { label: 'Anthropic', color: 'orange' },
  gemini: { label: 'Gemini', color: 'blue' },
};
