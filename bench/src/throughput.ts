import autocannon from 'autocannon';
import { median, medianOf, type Plan } from './rounds.ts';

export interface Endpoint {
  name: string;
  url: string;
  headers: Record<string, string>;
}

/** As a header's value, it stands for a new id in each request. */
export const FRESH_ID = '[<id>]';

export interface Throughput {
  answered: number;
  perSecond: number;
  /** In milliseconds. */
  medianLatency: number;
  slowestPercent: number;
}

/** Posts `body` for the plan's seconds. A figure counts only if every reply was right. */
export async function measureThroughput(
  { name, url, headers }: Endpoint,
  { body, isRight }: { body: string; isRight: (reply: string) => boolean },
  { connections, seconds }: Plan,
): Promise<Throughput> {
  // The tool's own percentiles are of whole milliseconds.
  const latencies: number[] = [];
  const result = await autocannon({
    url,
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    idReplacement: Object.values(headers).includes(FRESH_ID),
    body,
    verifyBody: (reply) => isRight(String(reply)),
    setupClient: (client) => client.on('response', (_status, _bytes, took) => latencies.push(took)),
    connections,
    duration: seconds,
  });
  const { errors, non2xx, mismatches, duration, latency, '2xx': answered } = result;
  if (errors + non2xx + mismatches > 0 || answered === 0) {
    throw new Error(`${name}: ${errors} errors, ${non2xx} refusals and ${mismatches} wrong replies.`);
  }
  return { answered, perSecond: answered / duration, medianLatency: median(latencies), slowestPercent: latency.p99 };
}

export function printThroughput(samples: Map<string, Throughput[]>, unit: string, peerName: string): void {
  const peer = samples.get(peerName);
  for (const [name, own] of samples) {
    const speed = medianOf(own, 'perSecond');
    const latency = `p50 ${medianOf(own, 'medianLatency').toFixed(2)} ms, p99 ${medianOf(own, 'slowestPercent')} ms`;
    const ratio = peer && own !== peer ? `${(speed / medianOf(peer, 'perSecond')).toFixed(2)}x ${peerName}` : '';
    console.log(`${name.padEnd(24)}${speed.toFixed(0).padStart(6)} ${unit}   ${latency.padEnd(30)}${ratio}`.trimEnd());
  }
}
