import type { Socket } from 'node:net';
import { addAbortSignal, type Readable } from 'node:stream';
import { domainToASCII } from 'node:url';
import type { Egress } from '@warren/runtime';
import { dial } from '@warren/runtime/dial';
import { explainFailure } from './explain-failure.ts';
import { MailError } from './mail-error.ts';
import { readMailbox } from './mailbox.ts';
import { type SmtpServer, transportOptionsOf } from './smtp-server.ts';

export interface Attachment {
  filename: string;
  content: string | Buffer | Readable;
  /** Without it, the type follows from the file name. */
  contentType?: string;
}

/** Each address is exactly one mailbox, as `readMailbox` takes it. */
export interface MailMessage {
  from: string;
  to?: string | string[];
  cc?: string | string[];
  bcc?: string | string[];
  replyTo?: string | string[];
  subject: string;
  text?: string;
  html?: string;
  attachments?: Attachment[];
  /** Makes the Message-ID, by which a mail that was sent twice is known to be one. Letters, digits and `-`. */
  id?: string;
}

export interface Receipt {
  messageId: string;
  accepted: string[];
  /** The recipients that the server refused while it took the others. */
  rejected: string[];
  response: string;
}

const ENCODED_WORD_LENGTH = 52;

type Guard = Pick<Egress, 'resolve'>;

function compose({ id, subject, text, html, attachments = [], ...people }: MailMessage) {
  const mailboxes = (given: string | string[] = []) => [given].flat().map(readMailbox);
  const from = readMailbox(people.from);
  const recipients = { to: mailboxes(people.to), cc: mailboxes(people.cc), bcc: mailboxes(people.bcc) };
  if (Object.values(recipients).flat().length === 0)
    throw new MailError('InvalidAddress', 'The mail has no recipient.');
  return {
    from,
    ...recipients,
    replyTo: mailboxes(people.replyTo),
    subject: subject.replace(/\r\n|\p{Cc}/gu, ' '),
    text,
    html,
    attachments: attachments.map(({ filename, content, contentType }) => ({
      filename,
      content,
      contentType,
      contentDisposition: 'attachment',
      contentTransferEncoding: 'base64',
    })),
    messageId: id && `<${id}@${domainToASCII(from.address.slice(from.address.indexOf('@') + 1))}>`,
    disableFileAccess: true,
    disableUrlAccess: true,
  };
}

/** Sends one mail on a connection of its own. Throws a `MailError`, or the signal's reason. */
export async function sendMail(
  egress: Guard,
  server: SmtpServer,
  message: MailMessage,
  signal: AbortSignal,
): Promise<Receipt> {
  const mail = compose(message);
  const options = transportOptionsOf(server);
  const { createTransport } = await import('nodemailer');
  const { encodeWord } = await import('nodemailer/lib/mime-funcs');
  // The reader would decode a subject that only looks encoded.
  if (mail.subject.includes('=?')) mail.subject = encodeWord(mail.subject, 'B', ENCODED_WORD_LENGTH);
  let connection: Socket | undefined;
  try {
    connection = addAbortSignal(signal, await dial(egress, options, signal));
    const transport = createTransport({ ...options, connection });
    const { messageId, accepted, rejected, response } = await transport.sendMail({ ...mail, signal });
    return { messageId, accepted, rejected, response };
  } catch (error) {
    connection?.destroy();
    signal.throwIfAborted();
    throw explainFailure(error, server);
  }
}
