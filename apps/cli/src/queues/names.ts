import { unescape } from 'node:querystring';
import * as contracts from '@warren/contracts';
import type { EventContract } from '@warren/messaging';
import { z } from 'zod';
import { send } from '../client/http.ts';
import { Failure, messageOf } from '../failure.ts';
import { setting } from '../settings.ts';
import { output } from '../terminal/output.ts';
import type { Broker } from './broker.ts';

const listedSchema = z.array(z.object({ name: z.string(), exclusive: z.boolean().optional() }));

async function askManagement(address: string, broker: URL): Promise<string[]> {
  const management = URL.parse(address);
  if (!management) throw new Failure('WARREN_RABBITMQ_MANAGEMENT_URL is not a URL.');
  const { username, password } = management.username ? management : broker;
  const login = Buffer.from(`${unescape(username) || 'guest'}:${unescape(password) || 'guest'}`);
  const base = management.origin + management.pathname.replace(/(?:\/api)?\/*$/, '');
  const host = encodeURIComponent(unescape(broker.pathname.slice(1)) || '/');
  const headers = { authorization: `Basic ${login.toString('base64')}` };
  const url = new URL(`${base}/api/queues/${host}?columns=name,exclusive`);
  const { status, body } = await send(url, { method: 'GET', headers });
  if (status !== 200) throw new Failure(`The management API at ${base} answered ${status}.`);
  // Only its owner may ask about an exclusive queue.
  return listedSchema.parse(JSON.parse(body)).flatMap(({ name, exclusive }) => (exclusive ? [] : name));
}

function derive({ library, namespace }: Broker): string[] {
  const isEvent = (value: unknown): value is EventContract => (Object(value) as { kind?: unknown }).kind === 'event';
  const events = Object.values<unknown>(contracts).filter(isEvent);
  return library.namespaceQueues(namespace, { events, groups: contracts.serviceNames });
}

/** AMQP cannot list queues. The management API can, and without it only the names that Warren gives are known. */
export async function findQueueNames(broker: Broker): Promise<{ names: string[]; complete: boolean }> {
  const management = setting('WARREN_RABBITMQ_MANAGEMENT_URL');
  try {
    if (management) return { names: await askManagement(management, new URL(broker.url)), complete: true };
  } catch (error) {
    output.warning(error instanceof Failure ? messageOf(error) : 'The management API gave no list of queues.');
  }
  return { names: derive(broker), complete: false };
}
