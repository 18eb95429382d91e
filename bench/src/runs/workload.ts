import { eventually } from '@warren/testing';
import type { Endpoint } from '../throughput.ts';

const REQUEST_BYTES = 1024;

const order = {
  customer: 'Example Ltd',
  price: 12.5,
  count: 10,
  lines: Array.from({ length: 12 }, (_, at) => ({
    article: `A-${1000 + at}`,
    title: `Article ${at}`,
    quantity: at + 1,
  })),
};
const padding = REQUEST_BYTES - JSON.stringify({ ...order, remark: '' }).length;

export const request = JSON.stringify({ ...order, remark: 'Leave it at the gate. '.repeat(50).slice(0, padding) });
export const expectedReply = JSON.stringify({ customer: 'EXAMPLE LTD', total: 125, large: true });

/** A product that is up, and answers `request` with `expectedReply`. */
export interface Contender extends Endpoint {
  /** How many runs its database holds as succeeded. */
  storedRuns(): Promise<number>;
}

/** Resolves once the product does the work. n8n answers 200 before it can. */
export async function firstAnswer({ name, url, headers }: Endpoint): Promise<void> {
  await eventually(
    async () => {
      const response = await fetch(url, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: request,
        signal: AbortSignal.timeout(20_000),
      });
      const reply = await response.text();
      if (reply !== expectedReply) throw new Error(`${name} answers ${response.status}: ${reply.slice(0, 200)}`);
    },
    { timeoutMs: 120_000, everyMs: 50 },
  );
}
