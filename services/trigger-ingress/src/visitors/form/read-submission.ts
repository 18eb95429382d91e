import { BlobTooLarge } from '@warren/blobs';
import { isJsonObject } from '@warren/contracts';
import { rejectOpenly } from '../../deliveries/rejection.ts';
import { type Call, headerOf } from '../../http/call.ts';
import { type FilePart, isMultipart, readParts } from '../../http/multipart.ts';
import { parseBody } from '../../http/parse-body.ts';
import { decompress, readBody, rejectBody } from '../../http/read-body.ts';
import type { Uploads } from '../../http/uploads.ts';
import type { Submission } from './submission.ts';

const MEGABYTE = 1024 * 1024;
const MOST_FILES = 20;
const LIMITS = { maxBytes: 512 * MEGABYTE, maxParts: 1000 };

interface Reading {
  into: Submission;
  uploads: Uploads;
  maxFieldBytes: number;
  fileLimitOf(name: string): number | undefined;
  /** Whether to go on after a file that is too large, for the sake of the answers behind it. */
  readsToTheEnd: boolean;
}

/** Nothing for the part without a name or bytes that a browser sends for a file input that was left empty. */
async function contentOf({ filename, stream }: FilePart): Promise<AsyncIterable<Uint8Array> | undefined> {
  if (filename !== '') return stream;
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterableIterator<Uint8Array>;
  const first = await chunks.next();
  if (first.done) return undefined;
  return (async function* () {
    yield first.value;
    yield* chunks;
  })();
}

async function readFile(part: FilePart, reading: Reading): Promise<void> {
  const { name: field, filename, contentType } = part;
  const { into, uploads } = reading;
  const content = await contentOf(part);
  if (!content) return;
  const megabytes = reading.fileLimitOf(field);
  if (megabytes === undefined) {
    into.skippedFiles.add(field);
    return;
  }
  if (into.uploads.length + into.oversizeFiles.length === MOST_FILES) {
    throw rejectOpenly(413, 'TooLarge', `There are more files than the limit of ${MOST_FILES}.`);
  }
  try {
    const blob = await uploads.put(content, { filename, contentType, maxBytes: Math.floor(megabytes * MEGABYTE) });
    into.uploads.push({ field, ...blob, s3_url: blob.url });
  } catch (error) {
    if (!(error instanceof BlobTooLarge)) throw error;
    into.oversizeFiles.push({ field, message: `The file is larger than the limit of ${megabytes} MB.` });
  }
}

async function readMultipart(call: Call, reading: Reading): Promise<void> {
  for await (const part of readParts(call, { ...LIMITS, maxFieldBytes: reading.maxFieldBytes })) {
    if (part.kind === 'field') reading.into.add(part.name, part.value);
    else await readFile(part, reading);
    if (reading.into.oversizeFiles.length > 0 && !reading.readsToTheEnd) return;
  }
}

async function readWhole(call: Call, { into, maxFieldBytes: limit }: Reading): Promise<void> {
  const bytes = await decompress(call, await readBody(call, limit), limit);
  const { format, value } = await parseBody(bytes, headerOf(call, 'content-type'));
  if (format === 'none') return;
  if (format !== 'json' && format !== 'form') {
    throw rejectOpenly(415, 'InvalidInput', 'Send URL-encoded fields, multipart/form-data or JSON, in UTF-8.');
  }
  if (!isJsonObject(value)) throw rejectBody("Must be an object of the form's fields.");
  for (const [name, item] of Object.entries(value)) into.add(name, item);
}

/** Files go to the blob store as they arrive. Only the other fields are held in memory. */
export const readSubmission = (call: Call, reading: Reading): Promise<void> =>
  isMultipart(call) ? readMultipart(call, reading) : readWhole(call, reading);
