import { Command } from '@commander-js/extra-typings';
import type { QueueDepth } from '@warren/messaging';
import { Failure } from '../failure.ts';
import { output } from '../terminal/output.ts';
import { examples, table } from '../terminal/text.ts';
import { type Broker, namespaceOption, onBroker } from './broker.ts';
import { deadCommand } from './dead-letters.ts';
import { findQueueNames } from './names.ts';

/** A name may be a queue's or a job's. */
async function depthsOfNamed({ library, url, namespace }: Broker, names: string[]): Promise<QueueDepth[]> {
  const meanings = (name: string) =>
    [name, `${namespace}.jobs.${name}`, `${namespace}.rpc.${name}`].filter((queue) => Buffer.byteLength(queue) <= 255);
  const depths = await library.queueDepths(url, [...new Set(names.filter(Boolean).flatMap(meanings))]);
  const missing = names.find((name) => !depths.some((depth) => meanings(name).includes(depth.name)));
  if (missing !== undefined) throw new Failure(`There is no queue or job named ${missing}.`);
  return depths;
}

async function findDepths(broker: Broker, named: string[]) {
  if (named.length > 0) return { items: await depthsOfNamed(broker, named), complete: true };
  const { names, complete } = await findQueueNames(broker);
  return { items: await broker.library.queueDepths(broker.url, names.toSorted()), complete };
}

const list = () =>
  new Command('list')
    .description('list queues, with the messages that wait in each')
    .argument('[name...]', 'queues or jobs; all that can be found if none is named')
    .addOption(namespaceOption())
    .action(async (names, options) => {
      const { items, complete } = await onBroker(options, (broker) => findDepths(broker, names));
      const lines = table(items, {
        QUEUE: ({ name }) => name,
        READY: ({ ready }) => ready,
        CONSUMERS: ({ consumers }) => consumers,
      });
      output.result({ items, complete }, items.length === 0 ? [] : lines);
      if (items.length === 0) output.note('No queues.');
      if (!complete) output.note('For other queues and jobs, name them, or set WARREN_RABBITMQ_MANAGEMENT_URL.');
    });

export const queuesCommand = () =>
  new Command('queues')
    .description('look at the queues and dead letters of the broker at AMQP_URL')
    .addCommand(list(), { isDefault: true })
    .addCommand(deadCommand())
    .addHelpText(
      'after',
      examples(
        'warren queues',
        'warren queues list resize-image-v1',
        'warren queues dead show',
        'warren queues dead replay --queue orders',
      ),
    );
