import type { Deployment } from '@warren/contracts';
import { defineTable } from '@warren/event-store';

export interface DeploymentRow extends Pick<
  Deployment,
  'organisationId' | 'workflowId' | 'revision' | 'version' | 'state'
> {
  /** JSON text. */
  trigger: string;
  routes: string[];
  /** Since when it has had these routes. */
  claimedAt: Date;
  /** Rises in the order of commits, so a replica can ask for what it has not seen. */
  changeNumber: string;
}

/** The copy of the executor's workflows. Deleted ones stay, so that a late message cannot bring one back. */
export const deployments = defineTable<DeploymentRow>('deployments', {
  workflowId: { type: 'uuid', primary: true },
  organisationId: { type: 'uuid' },
  revision: { type: 'int' },
  version: { type: 'int' },
  state: { type: 'text' },
  trigger: { type: 'text' },
  routes: { type: 'text', array: true },
  claimedAt: { type: 'timestamptz' },
  changeNumber: { type: 'bigint' },
});

export interface ReservationRow {
  workflowId: string;
  route: string;
  organisationId: string;
  expiresAt: Date;
}

export const reservations = defineTable<ReservationRow>('reservations', {
  workflowId: { type: 'uuid', primary: true },
  route: { type: 'text', primary: true },
  organisationId: { type: 'uuid' },
  expiresAt: { type: 'timestamptz' },
});
