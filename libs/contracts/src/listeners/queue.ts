import { z } from 'zod';
import { addonReferenceSchema } from '../addons/connection.ts';
import { limits } from '../basics/limits.ts';
import { byteLengthOf } from '../basics/text.ts';
import { anyCase, oneOrMany } from '../basics/values.ts';
import { checkedText, hasReference } from '../triggers/references.ts';
import { WORKER_REPLIES_PREFIX } from '../workers/broker.ts';
import { shownText } from './settings.ts';

export const AMQP_URL_FAULT =
  'Must be amqp://user:password@host:port/vhost, or amqps://… for TLS. Percent-encode any of / ? # in the password.';

export function isAmqpUrl(text: string): boolean {
  const url = URL.parse(text.trim());
  if (!url || !/^amqps?:$/.test(url.protocol) || url.hash || text.includes('%00')) return false;
  // A slash in the password would make a host of the user's name, and a virtual host of the rest.
  return /^[\w.:[\]-]+$/.test(url.hostname) && !(url.pathname + url.search).includes('@');
}

/** What AMQP calls a short string. */
export const amqpTextSchema = z
  .string()
  .refine((text) => byteLengthOf(text) <= 255, 'Must not be longer than 255 bytes.')
  .refine((text) => text.isWellFormed() && !/\p{Cc}/u.test(text), 'Must not contain control characters.');

export const queueNameSchema = amqpTextSchema
  .min(1, 'Must not be empty.')
  .refine((name) => !name.startsWith(WORKER_REPLIES_PREFIX), 'This name is reserved for the replies of workers.');

export const exchangeTypeSchema = anyCase(['direct', 'topic', 'fanout', 'headers']);

const scalarSchema = z.union([z.string(), z.number(), z.boolean()]);

const settingsSchema = z.strictObject({
  url: checkedText(isAmqpUrl, AMQP_URL_FAULT)
    .optional()
    .describe("The broker. Without it or `addon`, the organisation's own virtual host."),
  addon: addonReferenceSchema
    .refine((text) => !hasReference(text), "Cannot be a template. Write the add-on's id or label.")
    .optional()
    .describe("An add-on's id or label, in place of `url`."),
  ca: z.string().optional().describe('The certificate authorities to trust, as PEM text.'),
  queue: shownText.pipe(queueNameSchema).describe('The queue to read.'),
  declare: z
    .boolean()
    .default(true)
    .describe('Whether to make the queue and the exchange if they are missing. What exists is used as it is.'),
  maxPriority: z.int().min(1).max(255).optional().describe('Gives priorities to a queue that the trigger makes.'),
  exchange: shownText.pipe(amqpTextSchema).optional().describe('An exchange to bind the queue to.'),
  exchangeType: exchangeTypeSchema.optional().describe('Needed to make the exchange.'),
  routingKey: oneOrMany(z.union([z.string(), z.int().transform(String)]).pipe(amqpTextSchema))
    .refine((keys) => keys.length >= 1 && keys.length <= 100, 'Must be from 1 to 100 keys.')
    .optional()
    .describe('The key or pattern to bind with, or a list of them.'),
  matchHeaders: z
    .record(amqpTextSchema.regex(/^(?!x-)./, 'Must not be empty, or start with x-.'), scalarSchema)
    .optional()
    .describe('What to bind to a headers exchange with.'),
  match: anyCase(['all', 'any']).optional().describe('How many of `matchHeaders` a message needs. Without it, all.'),
  prefetch: z
    .int()
    .min(1)
    .max(1000)
    .default(20)
    .describe('How many messages may be on their way to being stored. It does not limit runs.'),
  format: anyCase(['auto', 'json', 'text', 'binary']).default('auto').describe('How a body is read.'),
  maxBodySize: z
    .int()
    .positive()
    .max(limits.triggerBodyBytes)
    .default(limits.triggerBodyBytes)
    .describe('The largest body, in bytes.'),
  deduplicate: z
    .boolean()
    .default(true)
    .describe('With `false`, a message that comes again with its id starts another run.'),
});

export const queueConfigSchema = settingsSchema.superRefine((settings, context) => {
  const fault = (name: keyof typeof settings, message: string) =>
    context.addIssue({ code: 'custom', path: [name], message });
  const { url, addon, declare, maxPriority, exchange, exchangeType, routingKey, matchHeaders, match } = settings;
  if (url !== undefined && addon !== undefined) fault('addon', 'Does not go with `url`.');
  if (!declare && maxPriority) fault('maxPriority', 'Does not go with `declare: false`.');
  if (match && !matchHeaders) fault('match', 'Needs `matchHeaders`.');
  if (exchange === undefined) {
    for (const name of ['exchangeType', 'routingKey', 'matchHeaders'] as const) {
      if (settings[name] !== undefined) fault(name, 'Needs an `exchange`.');
    }
  } else if (exchangeType === 'headers') {
    if (!matchHeaders) fault('matchHeaders', 'Is required for a headers exchange.');
  } else if (exchangeType) {
    if (matchHeaders) fault('matchHeaders', 'Is only for a headers exchange.');
    if (!routingKey && exchangeType !== 'fanout') fault('routingKey', `Is required for a ${exchangeType} exchange.`);
  }
});
export type QueueConfig = z.infer<typeof queueConfigSchema>;
