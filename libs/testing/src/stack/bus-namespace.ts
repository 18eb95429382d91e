import * as contracts from '@warren/contracts';
import { type Channel, connect } from 'amqplib';
import { eventually } from '../eventually.ts';

// The bus's own tests use this package, so it cannot import the bus. If these names drift, `deleteBusNamespace` fails.
const RETRY_DELAYS_MS = [1000, 5000, 30_000, 120_000];
const EXCHANGES_OF_LASTING_QUEUES = ['events', 'retry', 'dead'];
const OTHER_EXCHANGES = ['rpc', 'notices'];

type Event = ReturnType<typeof contracts.defineEvent>;
const isEvent = (value: unknown): value is Event => (Object(value) as { kind?: string }).kind === 'event';

/** AMQP cannot list queues. Those for requests and notices go with their consumers. */
function lastingQueues(): string[] {
  const events = Object.values<unknown>({ ...contracts }).filter(isEvent);
  return [
    ...events.flatMap(({ routingKey, groups }) => groups.map((group) => `events.${group}.${routingKey}`)),
    ...RETRY_DELAYS_MS.map((delayMs) => `retry.${delayMs}ms`),
    'dead',
  ];
}

async function deleteAll(channel: Channel, namespace: string): Promise<void> {
  for (const queue of lastingQueues()) await channel.deleteQueue(`${namespace}.${queue}`);
  for (const exchange of OTHER_EXCHANGES) await channel.deleteExchange(`${namespace}.${exchange}`);
  for (const exchange of EXCHANGES_OF_LASTING_QUEUES) {
    await channel.deleteExchange(`${namespace}.${exchange}`, { ifUnused: true });
  }
}

/** Deletes a stopped stack's queues and exchanges, and fails if a queue that it does not know is left. */
export async function deleteBusNamespace(url: string, namespace: string): Promise<void> {
  // Each `error` event also rejects the operation that it interrupts.
  const connection = (await connect(url, { noDelay: true })).on('error', () => undefined);
  try {
    const attempt = async () =>
      deleteAll(
        (await connection.createChannel()).on('error', () => undefined),
        namespace,
      );
    await eventually(attempt, { timeoutMs: 5000, everyMs: 250 });
  } finally {
    await connection.close();
  }
}
