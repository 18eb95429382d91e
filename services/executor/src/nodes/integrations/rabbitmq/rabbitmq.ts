import type { Refusal } from '@warren/contracts';
import type { BrokerAddress } from '@warren/runtime/user-broker';
import { StepFailure } from '../../../steps/step-failure.ts';
import { defineNode, type EffectContext } from '../../node-type.ts';
import { addonOf } from '../addon.ts';
import { CONNECTION_BOUNDS, connectionKey } from '../network.ts';
import { Pool, untilAborted } from '../pool.ts';
import { invalidSetting, urlSettings } from '../settings.ts';
import { contentOf, headersOf } from './message.ts';
import type { Destination, Sender } from './sender.ts';
import { check, type Settings, settingsSchema } from './settings.ts';

const senders = new Pool<Sender>(CONNECTION_BOUNDS);

function namedBroker({ url, addon, ca }: Settings, context: EffectContext): BrokerAddress | undefined {
  if (addon === undefined) return url === undefined ? undefined : { url, ca };
  const { connectionString, origin } = addonOf(addon, 'rabbitmq', context);
  return { url: connectionString, ca, isOwn: origin === 'provisioned' };
}

/** Asked for each new connection, which is when a login that the broker has lost shows. */
async function organisationBroker({ ca }: Settings, { tools, caller, signal }: EffectContext): Promise<BrokerAddress> {
  try {
    return { url: await untilAborted(signal, tools.organisationBroker(caller.origin.organisationId)), ca, isOwn: true };
  } catch (error) {
    const { code, message } = error as Refusal;
    if (code === 'Conflict') throw new StepFailure('NoBroker', `The step has no \`url\` or \`addon\`. ${message}`);
    const text = `The organisation's broker could not be found: ${message}`;
    throw new StepFailure('ConnectionError', text, { retryable: true });
  }
}

function destinationOf({ queue, exchange = '', routingKey = '', declare, exchangeType }: Settings): Destination {
  if (!queue && !exchange && !routingKey)
    throw invalidSetting(['queue'], 'Is required, unless there is an `exchange`.');
  return { exchange, routingKey: queue ?? routingKey, declare, exchangeType };
}

export const rabbitmqNode = defineNode({
  type: 'rabbitmq',
  summary: 'Publishes a message to RabbitMQ, and waits until the broker has confirmed it.',
  output: '`{messageId, exchange, routingKey, size}`.',
  config: settingsSchema,
  urls: urlSettings,
  literals: ['addon'],
  takesAddon: true,
  check,
  close: () => senders.close(),
  async perform(settings, context) {
    const { egress, signal } = context;
    const named = namedBroker(settings, context);
    const destination = destinationOf(settings);
    const { priority, ttlMs, delayMs, persistent, mandatory, correlationId, replyTo } = settings;
    const headers = headersOf(settings.headers);
    const { bytes, contentType } = await contentOf(settings, context);
    // An empty id is none, and a receiver could not tell a repeat by it.
    const messageId = settings.messageId?.length ? settings.messageId : context.idempotencyKey;
    const options = { messageId, contentType, headers, priority, ttlMs, delayMs, persistent, mandatory };

    const open = async () =>
      (await import('./sender.ts')).Sender.open(egress, named ?? (await organisationBroker(settings, context)));
    const key = connectionKey(context, named?.url, settings.ca, String(named?.isOwn));
    await senders.use({ key, signal, open }, (sender) =>
      sender.send(destination, bytes, { ...options, correlationId, replyTo }),
    );
    return {
      output: { messageId, exchange: destination.exchange, routingKey: destination.routingKey, size: bytes.length },
    };
  },
});
