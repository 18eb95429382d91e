import {
  type Firing,
  firingSchema,
  type FiringSource,
  firingSources,
  idSchema,
  instantSchema,
  triggerFired,
} from '@warren/contracts';
import { defineStream, defineTable, outgoing, putRow } from '@warren/event-store';
import { z } from 'zod';

const slot = { scheduleId: idSchema, scheduledTime: instantSchema, source: z.enum(firingSources) };

const eventSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('SlotMissed'), ...slot }),
  z.object({ type: z.literal('SlotFired'), ...slot, delayed: z.boolean(), firing: firingSchema }),
]);
export type FiringEvent = z.infer<typeof eventSchema>;

export interface FiringRow {
  scheduleId: string;
  scheduledTime: Date;
  id: string;
  source: FiringSource;
  /** `null` for a miss. */
  firedAt: Date | null;
  delayed: boolean;
}

export const firingRows = defineTable<FiringRow>('firings', {
  scheduleId: { type: 'uuid', primary: true },
  scheduledTime: { type: 'timestamptz', primary: true },
  id: { type: 'uuid', primary: true },
  source: { type: 'text' },
  firedAt: { type: 'timestamptz', nullable: true },
  delayed: { type: 'boolean' },
});

export const firingOf = (last: FiringEvent | undefined): Firing | undefined =>
  last?.type === 'SlotFired' ? last.firing : undefined;

/** A slot fires once. One that was missed may still fire, by a backfill. */
export function decideOnce(last: FiringEvent | undefined, event: FiringEvent): FiringEvent[] {
  return !last || (last.type === 'SlotMissed' && event.type === 'SlotFired') ? [event] : [];
}

/** One slot of one schedule. The stream's id derives from the two, and is the id of the slot's run. */
export const firingStream = defineStream<FiringEvent | undefined, FiringEvent>({
  name: 'firing',
  event: eventSchema,
  initial: () => undefined,
  evolve: (_, event) => event,
  readModels: [firingRows],
  project({ id, state }) {
    if (!state) return [];
    const { scheduleId, scheduledTime, source } = state;
    const outcome =
      state.type === 'SlotFired'
        ? { firedAt: new Date(state.firing.firedAt), delayed: state.delayed }
        : { firedAt: null, delayed: false };
    return [putRow(firingRows, { scheduleId, scheduledTime: new Date(scheduledTime), id, source, ...outcome })];
  },
  publishes: [triggerFired],
  announce: ({ events }) =>
    events.flatMap((event) => (event.type === 'SlotFired' ? [outgoing(triggerFired, event.firing)] : [])),
});
