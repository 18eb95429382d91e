import { on } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import busboy from 'busboy';
import { Rejection, rejectOpenly } from '../deliveries/rejection.ts';
import { type Call, headerOf } from './call.ts';
import { hungUp, rejectBody } from './read-body.ts';

export interface FieldPart {
  kind: 'field';
  name: string;
  value: string;
}

export interface FilePart {
  kind: 'file';
  name: string;
  /** The sender's own text, less any folders. Never use it as a path. A browser's empty file input has `''`. */
  filename: string;
  /** What the sender claims. */
  contentType: string;
  /** Good until the next part is asked for. What is unread by then, or after a `destroy`, is skipped. */
  stream: Readable;
}

export type Part = FieldPart | FilePart;

export interface MultipartLimits {
  /** The whole body. A limit on one file is for whoever reads its stream. */
  maxBytes: number;
  /** All fields together, since they are held in memory. */
  maxFieldBytes: number;
  maxParts: number;
}

const tooLarge = (what: string) => rejectOpenly(413, 'TooLarge', what);
const malformed = (error: unknown) =>
  error instanceof Rejection ? error : rejectBody(`Is not valid multipart/form-data: ${(error as Error).message}.`);

export const isMultipart = (call: Call): boolean =>
  /^multipart\/form-data\s*(?:;|$)/i.test(headerOf(call, 'content-type') ?? '');

function parserFor(call: Call, { maxFieldBytes, maxParts }: MultipartLimits): busboy.Busboy {
  if (!/^identity$/i.test(headerOf(call, 'content-encoding') ?? 'identity')) {
    throw rejectOpenly(415, 'InvalidInput', 'Send multipart/form-data without a Content-Encoding.');
  }
  try {
    // Busboy reports a limit on reaching it, not on passing it.
    const limits = { fieldSize: maxFieldBytes + 1, parts: maxParts + 1 };
    return busboy({ headers: call.request.headers, defParamCharset: 'utf8', limits });
  } catch (error) {
    throw malformed(error);
  }
}

/** Busboy stalls if its own stream of a file is destroyed, so readers get one that they may destroy. */
function detachable(file: Readable): Readable {
  const stream = new PassThrough().on('error', () => undefined).on('close', () => file.unpipe(stream).resume());
  return file.on('error', (error) => stream.destroy(malformed(error))).pipe(stream);
}

/** Makes `parser` emit each `part`, and fail at a limit. */
function emitParts(parser: busboy.Busboy, { maxFieldBytes, maxParts }: MultipartLimits, fail: (error: Error) => void) {
  let fieldBytes = 0;
  // Busboy's typings leave out that a part may lack either name.
  parser.on('field', (name: string | undefined, value, { valueTruncated }) => {
    fieldBytes += Buffer.byteLength(value);
    if (valueTruncated || fieldBytes > maxFieldBytes) {
      fail(tooLarge(`The fields are larger than the limit of ${maxFieldBytes} bytes.`));
    } else {
      parser.emit('part', { kind: 'field', name: name ?? '', value } satisfies Part);
    }
  });
  parser.on('file', (name: string | undefined, file, info: { filename?: string; mimeType: string }) => {
    const { filename = '', mimeType: contentType } = info;
    parser.emit('part', {
      kind: 'file',
      name: name ?? '',
      filename,
      contentType,
      stream: detachable(file),
    } satisfies Part);
  });
  parser.on('partsLimit', () => fail(tooLarge(`The body has more than the limit of ${maxParts} parts.`)));
}

/**
 * The parts of a multipart/form-data body, as they arrive. Both it and a file's stream fail only with a `Rejection`.
 * After a failure or an early exit, the rest of the body is dropped unread, so the answer still arrives.
 */
export async function* readParts(call: Call, limits: MultipartLimits): AsyncGenerator<Part> {
  const { request } = call;
  const bodyTooLarge = () => tooLarge(`The body is larger than the limit of ${limits.maxBytes} bytes.`);
  if (request.destroyed) throw hungUp();
  if (Number(request.headers['content-length']) > limits.maxBytes) throw bodyTooLarge();

  const parser = parserFor(call, limits).on('error', () => undefined);
  const parts = on(parser, 'part', { close: ['finish'] }) as AsyncIterable<[Part]>;
  let failure: Error | undefined;
  function fail(error: Error): void {
    failure ??= error;
    // Not at once, because busboy goes on with the chunk in hand after it has called a listener.
    process.nextTick(() => parser.destroy(error));
  }
  emitParts(parser, limits, fail);
  let size = 0;
  const count = (chunk: Buffer) => (size += chunk.length) > limits.maxBytes && fail(bodyTooLarge());
  request.on('close', () => request.readableEnded || fail(hungUp()));
  request.on('data', count).pipe(parser);
  try {
    for await (const [part] of parts) {
      if (part.kind === 'field') call.holdBytes?.(Buffer.byteLength(part.value));
      yield part;
      if (part.kind === 'file') part.stream.destroy();
    }
    // The chunk in hand may have been the last one, and then busboy finishes as if all were well.
    if (failure) throw failure;
  } catch (error) {
    throw malformed(error);
  } finally {
    request.off('data', count).unpipe(parser).resume();
    parser.destroy();
  }
}
