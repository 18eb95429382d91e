import {
  amqpTextSchema,
  anyCase,
  exchangeTypeSchema,
  isJsonObject,
  type JsonObject,
  jsonSchema,
  queueNameSchema,
  withShorthand,
} from '@warren/contracts';
import { z } from 'zod';
import type { SettingFault } from '../../node-type.ts';
import { numeric } from '../../setting-schemas.ts';
import { addonSetting, serverFaults } from '../addon.ts';
import { integrationLimits } from '../limits.ts';
import { caSchema, otherUrlNames, urlSettings, withOtherNames } from '../settings.ts';

const { messageHoldMs } = integrationLimits;

/** An order's number is as good an id or key as its text. */
const shortText = withShorthand(
  { otherForm: z.number() },
  (given) => (typeof given === 'number' || typeof given === 'bigint' ? String(given) : given),
  amqpTextSchema,
);
const optionalText = shortText.nullish().transform((text) => text ?? undefined);
const milliseconds = numeric(z.int().min(0).max(messageHoldMs, 'Must not be more than 365 days.')).optional();

const fileSchema = withShorthand(
  { otherForm: z.looseObject({ url: z.string() }) },
  (given) => (isJsonObject(given) ? given.url : given),
  z.string(),
);

const BODY_NAMES = { message: 'body', payload: 'body' };

export const settingsSchema = withOtherNames(
  { ...otherUrlNames, ...BODY_NAMES, expiration: 'ttlMs' },
  z.strictObject({
    url: z.string().optional().describe("The broker. Without it or `addon`, the organisation's own virtual host."),
    addon: addonSetting,
    ca: caSchema,
    queue: queueNameSchema.optional().describe('The queue to send straight to.'),
    exchange: amqpTextSchema.optional().describe('The exchange to publish on, in place of `queue`.'),
    routingKey: shortText.optional().describe('For an exchange.'),
    declare: z
      .boolean()
      .default(false)
      .describe('Whether to make the queue or the exchange if it is missing: durable, with no arguments.'),
    exchangeType: exchangeTypeSchema.optional().describe('Needed to make the exchange.'),
    body: jsonSchema.optional().describe('Text is sent as it is, and any other value as JSON.'),
    format: anyCase(['auto', 'json', 'text', 'base64'])
      .default('auto')
      .describe(
        '`json` sends text as JSON too, `text` sends anything as text, and `base64` decodes `body` or its `{base64}`.',
      ),
    file: fileSchema.optional().describe('A stored file or its URL, in place of `body`.'),
    contentType: optionalText.describe(
      "Without it, `application/json`, `text/plain`, `application/octet-stream` or the file's own.",
    ),
    headers: z.record(amqpTextSchema.min(1, 'Must not be empty.'), jsonSchema).default({}).describe('Up to 32 KiB.'),
    priority: numeric(z.int().min(0).max(255)).optional().describe('For a queue that has priorities.'),
    ttlMs: milliseconds.describe('The message expires if it waits this long in its queue.'),
    delayMs: milliseconds.describe('The broker holds the message for this long before it routes it.'),
    persistent: z.boolean().default(true).describe('Whether the message outlasts a restart of the broker.'),
    mandatory: z
      .boolean()
      .default(true)
      .describe('With `false`, a message that no queue takes is dropped, and the step succeeds.'),
    messageId: optionalText.describe("The default is the step's idempotency key."),
    correlationId: optionalText.describe("The message's `correlation_id`."),
    replyTo: optionalText.describe("The message's `reply_to`."),
  }),
);
export type Settings = z.output<typeof settingsSchema>;

export function check(written: JsonObject): SettingFault[] {
  const has = (...names: string[]) => names.some((name) => name in written);
  const faults = has('addon', ...urlSettings) ? serverFaults(written) : [];
  const fault = (name: string, message: string, fix: string) => faults.push({ path: [name], message, fix });
  const hasExchange = has('exchange') && written.exchange !== '';
  if (has('queue') && hasExchange) fault('exchange', 'Does not go with `queue`.', 'Remove one of them.');
  else if (has('queue') && has('routingKey')) fault('routingKey', 'Does not go with `queue`.', 'Remove it.');
  if (!hasExchange && !has('queue', 'routingKey')) fault('queue', 'Is required.', 'Add `queue`, or an `exchange`.');
  if (has('body', ...Object.keys(BODY_NAMES)) === has('file')) {
    fault('body', 'The message must be given once.', 'Give either `body` or `file`.');
  }
  if (has('delayMs') && has('ttlMs', 'expiration'))
    fault('delayMs', 'Does not go with `ttlMs`.', 'Remove one of them.');
  if (written.declare === true && hasExchange && !has('exchangeType')) {
    fault('exchangeType', 'Is required to make an exchange.', 'Add `exchangeType`, or remove `declare`.');
  }
  if (has('exchangeType') && !has('declare'))
    fault('exchangeType', 'Has no use without `declare`.', 'Add `declare: true`.');
  return faults;
}
