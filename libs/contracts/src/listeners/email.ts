import { z } from 'zod';
import { checkedText } from '../triggers/references.ts';
import { choiceOf, pollIntervalSchema, shownText } from './settings.ts';

export const emailConfigSchema = z.strictObject({
  imapHost: checkedText(
    (text) => /^(?:[^\s/:@]+|[\da-f.]*:[\da-f.]*:[\da-f:.]*)$/i.test(text),
    'Must be a host name or an IP address, without a port.',
  ).describe("The server's name or address."),
  port: z.int().min(1).max(65_535).optional().describe('993, or 143 without SSL.'),
  useSsl: z.boolean().default(true).describe('Speak TLS from the first byte.'),
  startTls: z
    .boolean()
    .default(false)
    .describe('Without SSL, require STARTTLS. With neither, the password travels in the clear.'),
  caCertificate: checkedText((text) => text.includes('-----BEGIN CERTIFICATE-----'), 'Must be a certificate in PEM.')
    .optional()
    .describe('A PEM certificate, trusted in place of the public authorities.'),
  username: z.string().min(1).describe('The login.'),
  password: z.string().min(1).describe('Best given as `{{ secrets.NAME }}`.'),
  mailbox: shownText.default('INBOX').describe('The folder to read.'),
  searchCriteria: choiceOf({
    UNSEEN: ['Unread', 'Unread emails only'],
    ALL: ['All emails'],
    FLAGGED: ['Starred', 'Flagged/starred emails'],
    RECENT: ['Recent emails'],
    SENTON: ['Today', "Today's emails"],
  })
    .default('UNSEEN')
    .describe('Which mail starts a run.'),
  markAsRead: z.boolean().default(true).describe('Whether to mark a mail as read once its run is stored.'),
  maxEmails: z.int().min(1).max(100).default(10).describe('The most in one run. The rest go into further runs.'),
  pollIntervalSeconds: pollIntervalSchema(60),
  stallTimeoutSeconds: z
    .number()
    .min(1)
    .max(600)
    .default(15)
    .describe('How long an answer may take. A silent server is noticed within twice this time.'),
});
export type EmailConfig = z.infer<typeof emailConfigSchema>;
