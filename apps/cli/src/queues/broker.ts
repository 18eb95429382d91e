import { Option } from '@commander-js/extra-typings';
import type * as Messaging from '@warren/messaging';
import { z } from 'zod';
import { codeOf, Failure, messageOf, NoAnswer, UsageError } from '../failure.ts';
import { setting } from '../settings.ts';

export interface Broker {
  url: string;
  namespace: string;
  library: typeof Messaging;
}

export const namespaceOption = () =>
  new Option('--namespace <name>', "the bus's namespace (default: WARREN_BUS_NAMESPACE, or warren)");

const brokerUrl = z.url({ protocol: /^amqps?$/ });

/** The address comes from the environment alone, since an argument would show its password to every process. */
export async function onBroker<Result>(
  { namespace = setting('WARREN_BUS_NAMESPACE') ?? 'warren' }: { namespace?: string },
  work: (broker: Broker) => Promise<Result>,
): Promise<Result> {
  const url = setting('AMQP_URL');
  if (!url) throw new UsageError("Set AMQP_URL to Warren's broker, or to a worker's address.");
  if (!brokerUrl.safeParse(url).success) throw new UsageError('AMQP_URL must look like amqp://user:password@host');
  try {
    return await work({ url, namespace, library: await import('@warren/messaging') });
  } catch (error) {
    if (error instanceof Failure) throw error;
    if (error instanceof RangeError) throw new UsageError(error.message);
    throw explainBrokerError(url, error);
  }
}

export function explainBrokerError(url: string, error: unknown): Failure {
  const { host } = new URL(url);
  const reason = messageOf(error);
  const refusal = /with message "(.*)"/s.exec(reason)?.[1];
  if (refusal) return new Failure(`RabbitMQ at ${host} refused: ${refusal}`);
  if (reason.includes('ConnectionOpenOk')) {
    return new Failure(`RabbitMQ at ${host} has no such virtual host, or the user may not open it.`);
  }
  return new NoAnswer(`No answer from RabbitMQ at ${host}: ${reason || String(codeOf(error))}.`);
}
