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
