import { setTimeout as sleep } from 'node:timers/promises';
import { type AddonMetrics, addonTiers, Refusal } from '@warren/contracts';
import { z } from 'zod';
import { isProvisioned } from '../addon.ts';
import { GIB } from '../provisioned/broker-files.ts';
import { causeOf } from '../quoting.ts';
import { RABBITMQ_PORTS } from '../settings.ts';
import type { Broker } from './brokers.ts';

const DEEPEST = 10;
const CPU_SAMPLE_MS = 1000;

// The broker leaves out a count until it first has something to count.
const count = z.number().default(0);
const rate = z.object({ rate: z.number() }).default({ rate: 0 });
const figure = z.number().nullable().catch(null);
const flag = z.boolean().nullable().catch(null);

const overviewSchema = z.object({ rates_mode: z.string().optional(), disable_stats: z.boolean().optional() });
const statsSchema = z.object({ publish_details: rate, deliver_get_details: rate, ack_details: rate });
const vhostsSchema = z.array(z.object({ name: z.string(), message_stats: statsSchema.optional() }));
const nodesSchema = z.array(
  z.object({ mem_used: figure, mem_limit: figure, mem_alarm: flag, disk_free: figure, disk_free_alarm: flag }),
);
const queueSchema = z.object({
  ...{ vhost: z.string(), name: z.string() },
  ...{ messages: count, messages_ready: count, messages_unacknowledged: count, consumers: count },
});

const sum = <Item>(items: Item[], of: (item: Item) => number) => items.reduce((total, item) => total + of(item), 0);
const scopeOf = ({ vhost }: Broker) => (vhost === undefined ? 'all vhosts' : `the vhost ${vhost}`);

async function cpuOf({ addon, api }: Broker): Promise<AddonMetrics['cpu']> {
  if (!isProvisioned(addon)) return { usedCores: null, limitCores: null, source: 'The management API does not tell.' };
  const limitCores = addonTiers[addon.server.tier].cpu;
  const url = `http://${addon.server.host}:${RABBITMQ_PORTS.metrics}/metrics`;
  const signal = AbortSignal.timeout(10_000);
  async function sample() {
    const text = (await api.egress.request({ url, signal, followRedirects: false })).body.toString();
    const usedMs = /^erlang_vm_statistics_runtime_milliseconds\w* (\S+)$/m.exec(text)?.[1];
    if (!usedMs) throw new Error('it gives no CPU time');
    return { usedMs: Number(usedMs), at: performance.now() };
  }
  try {
    const first = await sample();
    await sleep(CPU_SAMPLE_MS);
    const second = await sample();
    const usedCores = Number((Math.max(0, second.usedMs - first.usedMs) / (second.at - first.at)).toFixed(3));
    const source = "The Erlang VM's user CPU time over a second, this measuring included, from the Prometheus plugin.";
    return { usedCores, limitCores, source };
  } catch (error) {
    return { usedCores: null, limitCores, source: `The Prometheus plugin failed: ${causeOf(error, signal, [])}.` };
  }
}

async function nodeOf({ addon, api }: Broker): Promise<Pick<AddonMetrics, 'memory' | 'disk'>> {
  let missing: string | undefined;
  const nodes = await api.get('/nodes', nodesSchema).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    missing = error.message;
    return [];
  });
  const [fullest] = nodes.toSorted((one, other) => (other.mem_used ?? 0) - (one.mem_used ?? 0));
  const [tightest] = nodes.toSorted((one, other) => (one.disk_free ?? Infinity) - (other.disk_free ?? Infinity));
  const server = isProvisioned(addon) ? addon.server : undefined;
  return {
    memory: {
      usedBytes: fullest?.mem_used ?? null,
      limitBytes: server ? addonTiers[server.tier].memoryGb * GIB : null,
      alarmAtBytes: fullest?.mem_limit ?? null,
      isInAlarm: fullest?.mem_alarm ?? null,
      source: missing ?? "The broker's process, by its own account. Of several nodes, the one that uses most.",
    },
    disk: {
      freeBytes: tightest?.disk_free ?? null,
      sizeBytes: server ? server.diskGb * GIB : null,
      isInAlarm: tightest?.disk_free_alarm ?? null,
      source: missing ?? "Free space on the file system of the broker's data, which others may share.",
    },
  };
}

async function ratesOf(broker: Broker): Promise<AddonMetrics['messageRates']> {
  const { api, vhost } = broker;
  const overview = await api.get('/overview', overviewSchema);
  if (overview.disable_stats || overview.rates_mode === 'none') {
    return { published: null, delivered: null, acknowledged: null, source: 'The broker is set to keep no rates.' };
  }
  const vhosts = (await api.get('/vhosts', vhostsSchema)).filter(({ name }) => (vhost ?? name) === name);
  const total = (kind: keyof z.output<typeof statsSchema>) =>
    sum(vhosts, (each) => each.message_stats?.[kind].rate ?? 0);
  return {
    published: total('publish_details'),
    delivered: total('deliver_get_details'),
    acknowledged: total('ack_details'),
    source: `The management API's latest sample, for ${scopeOf(broker)}.`,
  };
}

async function queuesOf(broker: Broker): Promise<AddonMetrics['queues']> {
  const { api, vhost } = broker;
  const path = vhost === undefined ? '/queues' : `/queues/${encodeURIComponent(vhost)}`;
  const columns = Object.keys(queueSchema.shape).join();
  const found = await api.get(`${path}?enable_queue_totals=true&columns=${columns}`, z.array(queueSchema));
  const queues = found.map(({ messages_ready: ready, messages_unacknowledged: unacknowledged, ...queue }) => ({
    ...queue,
    ready,
    unacknowledged,
  }));
  return {
    count: queues.length,
    messages: sum(queues, ({ messages }) => messages),
    ready: sum(queues, ({ ready }) => ready),
    unacknowledged: sum(queues, ({ unacknowledged }) => unacknowledged),
    consumers: sum(queues, ({ consumers }) => consumers),
    deepest: queues.sort((one, other) => other.messages - one.messages).slice(0, DEEPEST),
    source: `The management API, for ${scopeOf(broker)}. It may be some seconds behind.`,
  };
}

async function connectionsOf(broker: Broker): Promise<AddonMetrics['connections']> {
  const { api, vhost } = broker;
  const path = vhost === undefined ? '/connections' : `/vhosts/${encodeURIComponent(vhost)}/connections`;
  return {
    count: (await api.get(`${path}?columns=name`, z.array(z.unknown()))).length,
    source: `The management API, for ${scopeOf(broker)}. Without the tag \`monitoring\`, a user sees only its own.`,
  };
}

/** Asks the broker itself, so it needs no rights in the cluster and no metrics server. */
export async function measure(broker: Broker): Promise<AddonMetrics> {
  const [node, messageRates, queues, connections] = await Promise.all([
    nodeOf(broker),
    ratesOf(broker),
    queuesOf(broker),
    connectionsOf(broker),
  ]);
  // Afterwards, so that it does not count the work of those answers.
  return { cpu: await cpuOf(broker), at: new Date().toISOString(), ...node, messageRates, queues, connections };
}
