import { v5 } from 'uuid';
import { nextId } from '../basics/next-id.ts';

/** A delivery that is sent again has the same key, so its run collides with the first one in the database. */
export function runIdFor(workflowId: string, deliveryKey: string | undefined): string {
  // As JSON, because a lone surrogate has no UTF-8 form, and two different keys must never become the same bytes.
  return deliveryKey === undefined ? nextId() : v5(Buffer.from(JSON.stringify(deliveryKey)), workflowId);
}
