import { defineTable } from '@warren/event-store';
import { instantColumn } from '../storage/columns.ts';

export interface Vitals {
  appId: string;
  /** When the local run's lease ends. */
  leaseUntil: string | null;
  /** Why no pod is ready, although a revision has gone live. */
  outage: string | null;
}

/** What changes too often to be an event. Each app has a row from its creation. */
export const appVitals = defineTable<Vitals>('app_vitals', {
  appId: { type: 'text', primary: true },
  leaseUntil: { ...instantColumn, nullable: true },
  outage: { type: 'text', nullable: true },
});

export const holdsLease = (vitals: Vitals | null | undefined): boolean =>
  Date.parse(vitals?.leaseUntil ?? '') > Date.now();
