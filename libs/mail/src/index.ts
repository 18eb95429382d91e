export { type Mailbox, readMailbox, splitMailboxes } from './mailbox.ts';
export { MailError } from './mail-error.ts';
export { type Attachment, type MailMessage, type Receipt, sendMail } from './send-mail.ts';
export { readSmtpUrl, securities, type SmtpServer } from './smtp-server.ts';
