import type { ProviderName } from '@warren/contracts';
import { anthropic } from './anthropic/index.ts';
import { gemini } from './gemini/index.ts';
import { openAi } from './openai.ts';
import type { Provider } from './provider.ts';

export const providers: Record<ProviderName, Provider> = { openai: openAi, anthropic, gemini };
