import { anyCase, type JsonObject, jsonSchema } from '@warren/contracts';
import { MailError, readSmtpUrl, securities, sendMail, type SmtpServer } from '@warren/mail';
import { z } from 'zod';
import { StepFailure } from '../../../steps/step-failure.ts';
import { defineNode, type SettingFault } from '../../node-type.ts';
import { numeric, requiredJson, textOf } from '../../setting-schemas.ts';
import { integrationLimits } from '../limits.ts';
import { caSchema, withOtherNames } from '../settings.ts';
import { attachmentsSchema, withAttachments } from './attachments.ts';
import { addressesIn } from './recipients.ts';

const MOST_LIST_LENGTH = 100_000;

const addressText = z.string().max(MOST_LIST_LENGTH).nullable();
const addresses = z.union([addressText, z.array(z.union([addressText, z.array(addressText)]))]).optional();
const body = jsonSchema
  .optional()
  .transform((value) => (value === undefined || value === null ? undefined : textOf(value)));

const settingsSchema = z.strictObject({
  url: z.string().optional().describe('The server, as smtp://user:password@host:port or smtps://….'),
  host: z.string().min(1).optional().describe('The server, in place of `url`.'),
  port: numeric(z.int().min(1).max(65_535)).optional().describe('Without it, 465 for TLS, and else 587.'),
  username: z.string().optional().describe('The login.'),
  password: z.string().optional().describe('Best given as `{{ secrets.NAME }}`.'),
  security: anyCase(securities).optional().describe('How the connection is encrypted. Without it, `auto`.'),
  secure: z.boolean().optional().describe('`true` is short for `security: tls`.'),
  verifyCertificate: z.boolean().optional().describe("With `false`, the server's certificate need not be valid."),
  ca: caSchema,
  from: z.string().describe('One address, with or without a name.'),
  to: addresses.describe('An address, a list, or a text with commas.'),
  cc: addresses.describe('Who gets a copy.'),
  bcc: addresses.describe('Who gets a copy, unseen by the others.'),
  replyTo: addresses.describe('Where answers go.'),
  subject: requiredJson.transform((value) => textOf(value ?? '')).describe('A line break becomes a space.'),
  text: body.describe('The plain body.'),
  html: body.describe('The HTML body. Values in it are escaped unless they are marked `| raw`.'),
  attachments: attachmentsSchema.describe('Stored files, or given content. Up to 25 MiB in all.'),
});

function serverOf(settings: z.output<typeof settingsSchema>): SmtpServer {
  const base = settings.url === undefined ? { host: settings.host ?? '' } : readSmtpUrl(settings.url);
  if (!base.host) throw new StepFailure('InvalidSetting', 'The step needs a `url` or a `host`.');
  const { port, username, password, verifyCertificate, ca, security = settings.secure ? 'tls' : undefined } = settings;
  const fields = Object.entries({ port, username, password, security, verifyCertificate, ca });
  return { ...base, ...Object.fromEntries(fields.filter(([, value]) => value !== undefined)) };
}

function check(written: JsonObject): SettingFault[] {
  const faults: SettingFault[] = [];
  if ('url' in written === 'host' in written) {
    faults.push({ path: ['host'], message: 'The server must be named once.', fix: 'Give either `url` or `host`.' });
  }
  if (!written.to && !written.cc && !written.bcc)
    faults.push({ path: ['to'], message: 'Is required.', fix: 'Add `to`.' });
  return faults;
}

export const smtpNode = defineNode({
  type: 'smtp',
  summary: 'Sends a mail, with a Message-ID that is the same on every attempt.',
  output: '`{messageId, accepted, rejected, response}`.',
  config: withOtherNames({ user: 'username', pass: 'password', body: 'text' }, settingsSchema),
  urls: ['url'],
  markup: ['html'],
  check,
  async perform(settings, context) {
    const { egress, written, idempotencyKey: id, signal } = context;
    const read = (name: 'to' | 'cc' | 'bcc' | 'replyTo') => addressesIn(settings[name], written[name], [name]);
    const people = { to: read('to'), cc: read('cc'), bcc: read('bcc'), replyTo: read('replyTo') };
    const most = integrationLimits.mailRecipients;
    if (Object.values(people).flat().length > most) {
      throw new StepFailure('LimitExceeded', `The mail has more addresses than the limit of ${most}.`);
    }
    const { from, subject, text, html } = settings;
    try {
      const server = serverOf(settings);
      const receipt = await withAttachments(settings.attachments, context, (attachments) =>
        sendMail(egress, server, { id, from, ...people, subject, text, html, attachments }, signal),
      );
      return { output: { ...receipt } };
    } catch (error) {
      throw error instanceof MailError
        ? new StepFailure(error.code, error.message, { retryable: error.retryable })
        : error;
    }
  },
});
