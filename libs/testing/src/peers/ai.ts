export { startAnthropic } from './ai/anthropic.ts';
export { startGemini } from './ai/gemini.ts';
export { startOpenAi } from './ai/openai.ts';
export type { ModelRequest, Script, Turn } from './ai/script.ts';
export type { StandIn, StandInOptions } from './ai/stand-in.ts';
