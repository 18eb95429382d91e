import { messageOf } from '../bus-error.ts';
import type { BusLogger } from '../bus-options.ts';
import type { Delivery } from './consumer.ts';
import { pause } from './waiting.ts';

/**
 * Acknowledges a delivery once its copy is safe in another queue. Until then it is held,
 * because giving it back would count against the broker's delivery limit.
 */
export async function handOver({ ack, interrupted }: Delivery, copy: () => Promise<void>, logger: BusLogger) {
  do {
    try {
      await copy();
      ack();
      return;
    } catch (error) {
      logger.warn({ condition: 'held', reason: messageOf(error) }, 'Cannot move a failed message yet');
      await pause(1000, interrupted);
    }
  } while (!interrupted.aborted);
}
