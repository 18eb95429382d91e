import { type InProcessBroker, queueDepths } from '@warren/messaging';
import type { Settings } from '../settings.ts';

type Broker = Pick<Settings, 'WARREN_BUS_NAMESPACE'> & { AMQP_URL: string };

/** Each count costs a connection to the broker, and anyone who reaches `/metrics` can ask for one. */
const KEEP_MS = 2000;

export async function countDeadLetters({ AMQP_URL, WARREN_BUS_NAMESPACE }: Broker): Promise<number> {
  const [queue] = await queueDepths(AMQP_URL, [`${WARREN_BUS_NAMESPACE}.dead`]);
  return queue?.ready ?? 0;
}

export function deadLetterCounter(settings: Settings, broker?: InProcessBroker): () => Promise<number> {
  const { AMQP_URL } = settings;
  if (!AMQP_URL) return () => Promise.resolve(broker?.deadLetters.length ?? 0);
  let latest: Promise<number> | undefined;
  const forgetSoon = () => void setTimeout(() => (latest = undefined), KEEP_MS).unref();
  return () => (latest ??= countDeadLetters({ ...settings, AMQP_URL }).finally(forgetSoon));
}
