import type { Readable } from 'node:stream';
import { isJsonObject, limits, parseUserJson, stringifyJson } from '@warren/contracts';
import { type Egress, EgressError } from '@warren/runtime';
import { badRequest, Failure, nonsense, truncated } from '../providers/failure.ts';
import type { Image, Line, Post } from '../providers/provider.ts';
import { DONE } from '../providers/replies/draft.ts';
import { refusedWith, reportedIn } from './server-errors.ts';
import { eventSplitter } from './server-events.ts';
import type { CallOptions, Target } from './target.ts';

const ERROR_BYTES = 64 * 1024;
/** How long a server may take to end its response after `[DONE]`, before the connection is given up. */
const LINGER_MS = 1000;
const JSON_HEADERS = { 'content-type': 'application/json', 'accept-encoding': 'identity', 'user-agent': 'warren' };

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException | undefined)?.code;

function unreachable(error: unknown): Failure {
  const fields = { status: 502, code: 'upstream_unreachable' };
  if (error instanceof EgressError) return new Failure(error.message, { ...fields, remedy: 'fallback' });
  if (codeOf(error) === 'UND_ERR_INVALID_ARG') {
    return new Failure('The credential holds characters that no header can.', { ...fields, remedy: 'fallback' });
  }
  return new Failure(`The connection to the provider failed (${codeOf(error) ?? 'no reason given'}).`, {
    ...fields,
    remedy: 'retry',
  });
}

/** One try of one target. Whoever makes it calls `close`. */
export class Attempt implements Line {
  private readonly controller = new AbortController();
  private unread?: Readable;
  private replyBytesLeft: number = limits.aiReplyBytes;
  private imageBytesLeft: number = limits.aiRequestBytes;

  constructor(
    private readonly egress: Pick<Egress, 'request' | 'stream'>,
    readonly target: Target,
    private readonly options: CallOptions,
  ) {
    options.signal.addEventListener('abort', this.abort);
  }

  async json(post: Post): Promise<unknown> {
    const pieces: Buffer[] = [];
    const next = this.reader(await this.open(post));
    for (let piece = await next(); piece; piece = await next()) pieces.push(piece);
    return this.parse(Buffer.concat(pieces).toString());
  }

  async *events(post: Post): AsyncGenerator {
    const next = this.reader(await this.open(post));
    const split = eventSplitter();
    let piece: Buffer | undefined;
    do {
      piece = await next();
      for (const data of split(piece)) {
        if (data.startsWith('[DONE]')) {
          this.linger(next);
          yield DONE;
          return;
        }
        yield this.parse(data, piece ? undefined : truncated);
      }
    } while (piece);
  }

  async fetchImage(url: string, param: string): Promise<Image> {
    const refuse = (why: string) => badRequest(param, `The image could not be fetched. ${why}`, 'invalid_image_url');
    const request = this.egress.request({ url, signal: this.controller.signal, maxBytes: this.imageBytesLeft });
    const { status, headers, body } = await this.patiently(request, (error) => error).catch((error: unknown) => {
      if (error instanceof Failure) throw refuse('Its server was too slow.');
      throw refuse(error instanceof EgressError ? error.message : `The connection failed (${codeOf(error) ?? ''}).`);
    });
    if (status !== 200) throw refuse(`Its server answered ${status}.`);
    const mediaType = /^image\/[\w.+-]+/.exec(String(headers['content-type']).toLowerCase())?.[0];
    if (!mediaType) throw refuse('Its Content-Type is not that of an image.');
    this.imageBytesLeft -= body.length;
    return { mediaType, base64: body.toString('base64') };
  }

  close(): void {
    this.options.signal.removeEventListener('abort', this.abort);
    if (this.unread) this.abort();
  }

  private readonly abort = () => this.controller.abort();

  /** Resolves with the body of a success. */
  private async open(post: Post): Promise<Readable> {
    const { status, headers, body } = await this.patiently(
      this.egress.stream({
        url: post.url,
        method: 'POST',
        headers: { ...this.options.headers, ...JSON_HEADERS, ...post.headers },
        body: stringifyJson(post.body),
        signal: this.controller.signal,
        followRedirects: false,
      }),
      unreachable,
    );
    if (status >= 200 && status < 300) return body;
    const failure = refusedWith(status, headers, await this.startOf(body), this.target);
    const amended = failure.fields.status === 400 && post.amend?.(post.body, failure.fields.said ?? '');
    if (!amended) throw failure;
    return this.open({ ...post, body: amended });
  }

  /** As much of an error's body as there is and as is worth reading. Its status counts even if the rest is lost. */
  private async startOf(body: Readable): Promise<string> {
    const next = this.reader(body);
    let bytes = Buffer.alloc(0);
    while (bytes.length < ERROR_BYTES) {
      const piece = await next().catch(() => undefined);
      if (!piece) break;
      bytes = Buffer.concat([bytes, piece]);
    }
    body.destroy();
    return bytes.toString();
  }

  /** Pulls a body piece by piece. What is not asked for stays in the socket, which holds the server back. */
  private reader(body: Readable): () => Promise<Buffer | undefined> {
    const pieces = (body as AsyncIterable<Buffer, undefined>)[Symbol.asyncIterator]();
    this.unread = body;
    return async () => {
      const { value: piece } = await this.patiently(pieces.next(), truncated);
      if (!piece) this.unread = undefined;
      this.replyBytesLeft -= piece?.length ?? 0;
      if (this.replyBytesLeft < 0) throw nonsense(`is larger than the limit of ${limits.aiReplyBytes} bytes`);
      return piece;
    };
  }

  /** Lets the response end by itself, so that its connection serves the next call. */
  private linger(next: () => Promise<Buffer | undefined>): void {
    this.unread = undefined;
    const timer = setTimeout(this.abort, LINGER_MS).unref();
    const drain = async () => {
      while (await next());
    };
    void drain()
      .catch(this.abort)
      .finally(() => clearTimeout(timer));
  }

  /** The clock runs only while Warren waits for the server, and not while a slow caller holds the stream back. */
  private async patiently<Value>(waited: Promise<Value>, explain: (error: unknown) => unknown): Promise<Value> {
    const { timeoutMs } = this.target;
    const timer = setTimeout(this.abort, timeoutMs);
    try {
      return await waited;
    } catch (error) {
      if (!this.controller.signal.aborted) throw explain(error);
      const message = `The provider sent nothing for ${timeoutMs / 1000} s.`;
      throw new Failure(message, { status: 504, code: 'upstream_timeout', remedy: 'retry' });
    } finally {
      clearTimeout(timer);
    }
  }

  private parse(text: string, whenUnreadable = () => nonsense('is not valid JSON')): unknown {
    let value;
    try {
      value = parseUserJson(text);
    } catch {
      throw whenUnreadable();
    }
    if (isJsonObject(value) && (value.error || value.object === 'error')) throw reportedIn(text, this.target);
    return value;
  }
}
