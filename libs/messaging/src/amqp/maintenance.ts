import { type ConfirmChannel, connect } from 'amqplib';
import type { EventContract } from '../contracts.ts';
import { propertiesOfCopy } from './properties.ts';
import { socketOptions } from './socket-options.ts';
import { Topology, type TopologyOptions } from './topology.ts';
import { ignore } from './waiting.ts';

export interface NamespaceContents extends Pick<TopologyOptions, 'retryDelaysMs'> {
  /** AMQP cannot list queues, so their names come from the events that were used. */
  events?: readonly EventContract[];
  /** Groups that subscribed, besides those that each event names. */
  groups?: readonly string[];
}

/** Deletes a namespace with every message in it. Close its buses first: their other queues go with them. */
export async function deleteNamespace(url: string, namespace: string, contents: NamespaceContents = {}): Promise<void> {
  const { events = [], groups = [], retryDelaysMs } = contents;
  const topology = new Topology({ namespace, retryDelaysMs });
  const queues = new Set([
    ...topology.retryDelaysMs.map((delayMs) => topology.retryQueue(delayMs)),
    ...events.flatMap((event) =>
      [...event.groups, ...groups].map((group) => topology.eventQueue(event.routingKey, group)),
    ),
    topology.deadQueue,
  ]);
  await withChannel(url, async (channel) => {
    for (const queue of queues) await channel.deleteQueue(queue);
    for (const exchange of Object.values(topology.exchanges)) await channel.deleteExchange(exchange);
  });
}

/** Gives each dead letter back to the queue that it came from, with fresh retries. It is kept if that queue is gone. */
export async function replayDeadLetters(url: string, namespace?: string): Promise<{ replayed: number; kept: number }> {
  const topology = new Topology({ namespace });
  return withChannel(url, async (channel) => {
    const outcome = { replayed: 0, kept: 0 };
    channel.on('return', () => outcome.kept++);
    // Counted first, because a letter that fails again comes straight back.
    const { messageCount } = await channel.checkQueue(await topology.declareDeadQueue(channel));
    for (let left = messageCount; left > 0; left--) {
      const letter = await channel.get(topology.deadQueue);
      if (!letter) break;
      const keptBefore = outcome.kept;
      channel.sendToQueue(letter.fields.routingKey, letter.content, propertiesOfCopy(letter));
      await channel.waitForConfirms();
      if (outcome.kept > keptBefore) continue;
      channel.ack(letter);
      outcome.replayed++;
    }
    return outcome;
  });
}

async function withChannel<Result>(url: string, work: (channel: ConfirmChannel) => Promise<Result>): Promise<Result> {
  // Each `error` event also rejects the operation that it interrupts.
  const connection = (await connect(url, socketOptions(url))).on('error', ignore);
  try {
    const channel = (await connection.createConfirmChannel()).on('error', ignore);
    const result = await work(channel);
    await channel.close();
    return result;
  } finally {
    await connection.close().catch(ignore);
  }
}
