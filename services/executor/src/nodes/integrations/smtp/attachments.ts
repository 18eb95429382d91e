import { Readable } from 'node:stream';
import { anyCase, jsonSchema, withShorthand } from '@warren/contracts';
import type { Attachment } from '@warren/mail';
import { z } from 'zod';
import { StepFailure } from '../../../steps/step-failure.ts';
import type { EffectContext } from '../../node-type.ts';
import { textOf } from '../../setting-schemas.ts';
import { integrationLimits } from '../limits.ts';
import { invalidSetting } from '../settings.ts';

const { mailAttachments, mailAttachmentBytes } = integrationLimits;

/** A trigger's file has more fields than these, and is taken as it is. */
const fileSchema = z
  .looseObject({
    url: z.string().optional().describe('The URL of a stored file.'),
    content: jsonSchema.optional().describe('The content itself.'),
    encoding: anyCase(['utf8', 'base64']).optional().describe('How `content` is written.'),
    filename: z.string().max(1000).nullish().describe("Without it, the stored file's own."),
    contentType: z.string().max(200).nullish().describe("Without it, the stored file's own."),
  })
  .refine(
    ({ url, content }) => (url === undefined) !== (content === undefined),
    'Must have either the `url` of a stored file or `content`.',
  );

const fileOrUrlSchema = withShorthand(
  { otherForm: z.string() },
  (given) => (typeof given === 'string' ? { url: given } : given),
  fileSchema,
);

export const attachmentsSchema = withShorthand(
  { takesOne: true },
  (given) => [given].flat(2).filter((item) => item !== null),
  z.array(fileOrUrlSchema).max(mailAttachments, `Must not be more than the limit of ${mailAttachments} files.`),
).default([]);

type GivenFile = z.output<typeof fileSchema>;

function bytesOf({ content = '', encoding }: GivenFile, at: number): Buffer {
  const text = textOf(content);
  if (encoding !== 'base64') return Buffer.from(text);
  if (/[^\w\s+/=-]/.test(text)) throw invalidSetting(['attachments', at, 'content'], 'Must be base64.');
  return Buffer.from(text, 'base64');
}

/** Opens the files for as long as `send` takes. They are streamed, and never all in memory. */
export async function withAttachments<Value>(
  files: GivenFile[],
  context: EffectContext,
  send: (attachments: Attachment[]) => Promise<Value>,
): Promise<Value> {
  const streams: Readable[] = [];

  async function open(file: GivenFile, at: number) {
    if (file.url === undefined) {
      const content = bytesOf(file, at);
      return { content, size: content.length, filename: null, contentType: undefined };
    }
    const stored = await context.openFile(file.url);
    if (!stored)
      throw invalidSetting(['attachments', at], 'Is not the URL of a file that your organisation has stored.');
    // An error that comes before the file's turn is found when it is read.
    streams.push(stored.stream.on('error', () => undefined));
    return { ...stored, content: Readable.from(stored.stream, { objectMode: false }) };
  }

  try {
    const attachments: Attachment[] = [];
    let totalBytes = 0;
    for (const [at, file] of files.entries()) {
      const { content, size, filename, contentType } = await open(file, at);
      totalBytes += size;
      if (totalBytes > mailAttachmentBytes) {
        throw new StepFailure(
          'LimitExceeded',
          `The attachments are larger than the limit of ${mailAttachmentBytes} bytes.`,
        );
      }
      attachments.push({
        content,
        filename: file.filename ?? filename ?? `attachment-${at + 1}`,
        contentType: file.contentType ?? contentType,
      });
    }
    return await send(attachments);
  } finally {
    for (const stream of streams) stream.destroy();
  }
}
