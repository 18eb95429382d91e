import type { Channel } from 'amqplib';
import type { Topology } from '../amqp/topology.ts';
import type { Station } from '../stations/definition.ts';
import { declareStream } from '../stations/stream.ts';
import type { Exchange, Queue } from './definitions.ts';

export type Target = Queue | Exchange | Station;

/** Makes what is missing, or checks that what is `existing` does exist. Returns the name. */
export async function declare(channel: Channel, topology: Topology, target: Target): Promise<string> {
  if (target.kind === 'station') await declareStream(channel, target);
  else if (target.kind === 'queue') await declareQueue(channel, topology, target);
  else if (target.existing || !target.type) await channel.checkExchange(target.name);
  else await channel.assertExchange(target.name, target.type);
  return target.name;
}

async function declareQueue(channel: Channel, topology: Topology, queue: Queue): Promise<void> {
  if (queue.existing) await channel.checkQueue(queue.name);
  else if (queue.plain)
    await channel.assertQueue(queue.name, { maxPriority: queue.maxPriority, messageTtl: queue.ttlMs });
  else await topology.declareWorkQueue(channel, queue);
  for (const { exchange, key = '', headers, match = 'all' } of queue.bindings ?? []) {
    await declare(channel, topology, exchange);
    await channel.bindQueue(queue.name, exchange.name, key, headers && { ...headers, 'x-match': match });
  }
}
