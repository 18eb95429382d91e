import type { Readable } from 'node:stream';
import type { StoredBlob } from '@warren/blobs';
import { type JsonObject, listenerLimits } from '@warren/contracts';
import { type AddressObject, type AttachmentStream, MailParser, type MessageText } from 'mailparser';
import type { Surroundings } from '../listener.ts';
import { jsonBytesOf } from '../sources.ts';

/** The mail itself is at fault, so reading it again will not help. */
export class BrokenMail extends Error {
  override readonly name = 'BrokenMail';
}

const PARSER_OPTIONS = { skipTextToHtml: true, checksumAlgo: false, maxHtmlLengthToParse: 1024 * 1024 } as const;

const mailboxesOf = (header: AddressObject | AddressObject[] = []) =>
  [header].flat().flatMap(({ value }) => value.flatMap((entry) => entry.group ?? [entry]));
const addressesOf = (header?: AddressObject | AddressObject[]) =>
  mailboxesOf(header)
    .flatMap(({ address }) => address ?? [])
    .filter(Boolean)
    .join(', ');

function headersOf({ subject, from, to, cc, replyTo, date, messageId, inReplyTo }: MailParser): JsonObject {
  const [sender] = mailboxesOf(from);
  return {
    messageId: messageId ?? null,
    inReplyTo: inReplyTo ?? null,
    date: date?.toJSON() ?? null,
    subject: subject ?? null,
    from: sender?.address ?? '',
    fromName: sender?.name ?? '',
    to: addressesOf(to),
    cc: addressesOf(cc),
    replyTo: addressesOf(replyTo),
  };
}

const attachmentOf = ({ filename, cid }: AttachmentStream, blob: StoredBlob): JsonObject => ({
  ...blob,
  filename: filename ?? null,
  contentId: cid ?? null,
});

/**
 * Parses a mail, and streams its attachments into blobs. It rejects with a `BrokenMail`, or with the error of the
 * source or the blob store, and then leaves no blob behind.
 */
export async function readMail(source: Readable, { blobs, organisationId }: Surroundings): Promise<JsonObject> {
  const parser = new MailParser(PARSER_OPTIONS);
  const stored: [AttachmentStream, StoredBlob][] = [];
  let text: MessageText | undefined;
  let content: Readable | undefined;
  let failure: Error | undefined;
  parser.on('error', (error: Error) => {
    failure ??= new BrokenMail(error.message);
    // The parser does not end an attachment that it gives up on.
    content?.destroy(error);
  });
  source.on('error', (error) => parser.destroy((failure ??= error))).pipe(parser);
  try {
    for await (const part of parser as AsyncIterable<AttachmentStream | MessageText>) {
      if (part.type === 'text') text = part;
      else {
        const { filename, contentType } = part;
        content = part.content;
        stored.push([part, await blobs.put(organisationId, content, { filename, contentType }).catch(keep)]);
        part.release?.();
      }
    }
    const attachments = stored.map(([part, blob]) => attachmentOf(part, blob));
    const mail = { ...headersOf(parser), bodyText: text?.text ?? '', bodyHtml: text?.html ?? '', attachments };
    if (jsonBytesOf(mail) <= listenerLimits.batchBytes) return mail;
    throw new BrokenMail(`Its text is over the limit of ${listenerLimits.batchBytes} bytes.`);
  } catch (error) {
    source.destroy();
    await Promise.allSettled(stored.map(([, { url }]) => blobs.remove(organisationId, url)));
    throw failure ?? error;
  }

  /** Leaving the loop aborts the parser, and that must not pass for a fault of the mail. */
  function keep(error: unknown): never {
    throw (failure ??= error as Error);
  }
}
