import type { QueueConfig } from '@warren/contracts';
import { type Binding, bytes, defineExchange, defineQueue } from '@warren/messaging';
import type { UserBroker } from '@warren/runtime/user-broker';
import { ListenerFault } from '../listener.ts';

async function prepareBindings(broker: UserBroker, name: string, config: QueueConfig): Promise<Binding[]> {
  const { declare, exchangeType: type, routingKey = [''], matchHeaders: headers, match } = config;
  const exchange = defineExchange({ name, payload: bytes, existing: true });
  if (await broker.lacks(exchange)) {
    const fix = declare ? ' To have the trigger make it, set `exchangeType`.' : '';
    if (!declare || !type) throw new ListenerFault('QueueError', `There is no exchange ${name}.${fix}`);
    await broker.connection.declare(defineExchange({ name, payload: bytes, type }));
  }
  return headers ? [{ exchange, headers, match }] : routingKey.map((key) => ({ exchange, key }));
}

/** The trigger's queue, ready to be consumed. */
export async function prepareQueue(broker: UserBroker, config: QueueConfig) {
  const { queue: name, exchange, declare, maxPriority } = config;
  const bindings = exchange === undefined ? [] : await prepareBindings(broker, exchange, config);
  const queue = defineQueue({ name, payload: bytes, existing: true, bindings });
  if (await broker.lacks(queue)) {
    if (!declare) throw new ListenerFault('QueueError', `There is no queue ${name}, and \`declare\` is off.`);
    await broker.connection.declare(defineQueue({ name, payload: bytes, plain: true, maxPriority }));
  }
  return queue;
}
