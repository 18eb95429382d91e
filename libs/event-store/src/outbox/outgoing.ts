import { stringifyJson } from '@warren/contracts';
import type { EventContract } from '@warren/messaging';
import type { z } from 'zod';

export interface Outgoing {
  routingKey: string;
  body: string;
}

export interface OutboxMessage extends Outgoing {
  id: string;
  requestId: string | null;
}

export function outgoing<Payload extends z.ZodType>(
  contract: EventContract<Payload>,
  payload: z.input<Payload>,
): Outgoing {
  return { routingKey: contract.routingKey, body: stringifyJson(payload) };
}

/** How long a message is left to the replica that took it, before any replica's sweep may take it. */
export const OUTBOX_GRACE = `interval '4 seconds'`;
