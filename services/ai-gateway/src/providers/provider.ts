import type { ChatRequest, CompletionRequest, EmbeddingsRequest } from '@warren/contracts';
import type { Target } from '../upstream/target.ts';
import type { Draft, DraftStream } from './replies/draft.ts';
import type { Vectors } from './replies/embeddings.ts';

export type Body = Record<string, unknown>;

export interface Post {
  url: string;
  headers: Record<string, string>;
  body: Body;
  /** Given the server's reason for refusing `body`, another body that it may take. It must run out of offers. */
  amend?: (body: Body, reason: string) => Body | undefined;
}

export interface Image {
  mediaType: string;
  base64: string;
}

/** The way to a server for one attempt. It owns the time limits, the size limits and the reading of errors. */
export interface Line {
  readonly target: Target;
  json(post: Post): Promise<unknown>;
  /** The parsed data of each server-sent event, or `DONE`. */
  events(post: Post): AsyncIterable<unknown>;
  /** `param` is the field that holds the link. */
  fetchImage(url: string, param: string): Promise<Image>;
}

export interface Writer<Request> {
  whole(line: Line, request: Request): Promise<Draft>;
  stream(line: Line, request: Request): DraftStream;
}

export interface Provider {
  chat: Writer<ChatRequest>;
  /** Without it, a prompt is completed through `chat`. */
  completions?: Writer<CompletionRequest>;
  embed(line: Line, request: EmbeddingsRequest): Promise<Vectors>;
}

export const withoutEndSlash = (baseUrl: string) => baseUrl.replace(/\/$/, '');

/** `body` without the first of `fields` that it has and that the server's reason names. */
export function withoutRefused(body: Body, reason: string, fields: string[]): Body | undefined {
  const refused = fields.find((field) => body[field] !== undefined && reason.includes(field));
  return refused === undefined ? undefined : { ...body, [refused]: undefined };
}
