/** One request for inference, from an API key or from a run. */
export interface Call {
  organisationId: string;
  keyId: string | null;
  userId?: string;
  runId: string | null;
  /** The id in Warren's logs, which the caller may have chosen. */
  requestId?: string;
  /** The id that the provider gets, which Warren always makes. */
  upstreamRequestId: string;
  /** Ends the call. Its reason is the `AiError` that the call fails with. */
  controller: AbortController;
  deadline?: number;
  llmVersion?: number;
  /** The names of the secrets that the request may hold. */
  secrets?: string[];
  /** The caller's own key for the provider, which only a `passthrough` configuration asks for. */
  providerKey?(): Promise<string | undefined>;
}
