import type { ProviderName } from '@warren/contracts';

/** A model on a server, with all that it takes to call it. */
export interface Target {
  /** The name of its LLM configuration. */
  name: string;
  provider: ProviderName;
  model: string;
  /** What the provider's own SDK takes. The default is the provider's public address. */
  baseUrl?: string;
  apiKey?: string;
  /** `apiKey` is the caller's own, so the provider's 401 or 403 is the caller's too. */
  passthrough?: boolean;
  /** The longest silence of the server, before its first byte or between two. */
  timeoutMs: number;
  retries: number;
  /** Sent where the provider demands a limit and the request has none. */
  maxOutputTokens?: number;
}

export interface CallOptions {
  signal: AbortSignal;
  /** Sent to the model's server beside the provider's own. */
  headers?: Record<string, string>;
  /** When `signal` will abort, in epoch milliseconds, if that is known. No wait for a retry goes past it. */
  deadline?: number;
}

export interface Answered<Reply> {
  target: Target;
  reply: Reply;
}

/** Read `chunks` to its end, leave the loop or abort the signal: each of them frees the connection. */
export interface Streaming<Chunk> {
  target: Target;
  chunks: AsyncIterable<Chunk>;
}
