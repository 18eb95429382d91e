import { type ConfirmChannel, connect } from 'amqplib';
import { codeOf } from '../bus-error.ts';
import type { EventContract } from '../contracts.ts';
import { delayExchanges, delayQueues } from '../queues/delays.ts';
import { type DialOptions, socketOptions } from './socket-options.ts';
import { Topology, type TopologyOptions } from './topology.ts';
import { ignore } from './waiting.ts';

export interface NamespaceContents extends Pick<TopologyOptions, 'retryDelaysMs'>, DialOptions {
  /** AMQP cannot list queues, so their names come from the events that were used. */
  events?: readonly EventContract[];
  /** Groups that subscribed, besides those that each event names. */
  groups?: readonly string[];
}

export interface QueueDepth {
  name: string;
  /** Messages that wait. Those that a consumer holds are not among them. */
  ready: number;
  consumers: number;
}

/** The durable queues that a namespace may have. */
export function namespaceQueues(namespace: string | undefined, contents: NamespaceContents = {}): string[] {
  const { events = [], groups = [], retryDelaysMs } = contents;
  const topology = new Topology({ namespace, retryDelaysMs });
  const ofEvents = events.flatMap((event) =>
    [...event.groups, ...groups].map((group) => topology.eventQueue(event.routingKey, group)),
  );
  const ofRetries = topology.retryDelaysMs.map((delayMs) => topology.retryQueue(delayMs));
  return [...new Set([...ofRetries, ...delayQueues(topology), ...ofEvents, topology.deadQueue])];
}

/** Deletes a namespace with every message in it. Close its buses first: their other queues go with them. */
export async function deleteNamespace(url: string, namespace: string, contents: NamespaceContents = {}): Promise<void> {
  const topology = new Topology({ namespace });
  await withChannels(url, contents, async (open) => {
    const channel = await open();
    for (const queue of namespaceQueues(namespace, contents)) await channel.deleteQueue(queue);
    for (const exchange of [...Object.values(topology.exchanges), ...delayExchanges(topology)]) {
      await channel.deleteExchange(exchange);
    }
  });
}

/** Leaves out the queues that do not exist, and declares nothing. */
export function queueDepths(url: string, names: readonly string[], dial: DialOptions = {}): Promise<QueueDepth[]> {
  return withChannels(url, dial, async (open) => {
    const depths: QueueDepth[] = [];
    for (const name of names) {
      const channel = await open();
      const depth = await depthOf(channel, name);
      if (!depth) continue;
      depths.push(depth);
      await channel.close();
    }
    return depths;
  });
}

/** If there is no such queue, the broker closes the channel. */
export async function depthOf(channel: ConfirmChannel, name: string): Promise<QueueDepth | undefined> {
  try {
    const { messageCount, consumerCount } = await channel.checkQueue(name);
    return { name, ready: messageCount, consumers: consumerCount };
  } catch (error) {
    if (codeOf(error) === 404) return undefined;
    throw error;
  }
}

/** Runs `work` on a connection of its own, which is tried once. */
export async function withChannels<Result>(
  url: string,
  dial: DialOptions,
  work: (open: () => Promise<ConfirmChannel>) => Promise<Result>,
): Promise<Result> {
  // Each `error` event also rejects the operation that it interrupts.
  const connection = (await connect(url, socketOptions(url, dial))).on('error', ignore);
  try {
    return await work(async () => (await connection.createConfirmChannel()).on('error', ignore));
  } finally {
    await connection.close().catch(ignore);
  }
}
