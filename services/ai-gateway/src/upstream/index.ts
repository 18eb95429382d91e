export { AiError } from './ai-error.ts';
export type { Answered, CallOptions, Streaming, Target } from './target.ts';
export { Upstream } from './upstream.ts';
