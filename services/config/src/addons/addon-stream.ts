import { addonBackupsPlanned, type BackupPlan, type JsonObject, Refusal } from '@warren/contracts';
import { defineStream, defineTable, outgoing, putRow } from '@warren/event-store';
import { type EntityManager, Not } from 'typeorm';
import { auditLog, auditRow } from '../audit/audit-log.ts';
import type { Stamp } from '../audit/stamp.ts';
import type { Work } from '../storage/changes.ts';
import { instantColumn } from '../storage/columns.ts';
import { streamIdOf } from '../storage/named.ts';
import { type AddonEvent, addonEventSchema, type AddonState, evolve } from './addon.ts';

/** A deleted add-on keeps its row, which is the only warrant for removing its volume. */
export interface AddonRow {
  id: string;
  organisationId: string;
  labelKey: string;
  phase: AddonState['phase'];
  revision: number;
  createdAt: string;
  addon: AddonState;
}

export const addonRows = defineTable<AddonRow>('addons', {
  id: { type: 'text', primary: true },
  organisationId: { type: 'uuid' },
  labelKey: { type: 'text' },
  phase: { type: 'text' },
  revision: { type: 'int' },
  createdAt: instantColumn,
  addon: { type: 'json' },
});

export const notDeleted = { phase: Not<AddonRow['phase']>('deleted') };

export const labelKeyOf = (label: string): string => label.normalize().toLowerCase();

export function planOf(addon: AddonState, revision: number): BackupPlan {
  const { organisationId, id: addonId, phase, backups, plannedAt: since } = addon;
  return { organisationId, addonId, revision, since, timing: phase === 'on' && backups ? backups.timing : null };
}

const ACTIONS: Record<AddonEvent['type'], string> = {
  AddonCreated: 'addon.created',
  AddonChanged: 'addon.changed',
  AddonStarted: 'addon.started',
  AddonStopped: 'addon.stopped',
  AddonConnectionShown: 'addon.connection-shown',
  AddonDeleted: 'addon.deleted',
};

function detailsOf(event: AddonEvent): JsonObject {
  if (event.type === 'AddonChanged') return { changed: Object.keys(event.changes) };
  if (event.type !== 'AddonCreated') return {};
  return { label: event.terms.label, type: event.addonType, origin: event.terms.server.origin };
}

export const addonStream = defineStream<AddonState | null, AddonEvent>({
  name: 'addon',
  event: addonEventSchema,
  initial: () => null,
  evolve,
  readModels: [addonRows, auditLog],
  project({ state: addon, version: revision, events }) {
    if (!addon) return [];
    const { id, organisationId, label, phase, createdAt } = addon;
    return [
      putRow(addonRows, { id, organisationId, labelKey: labelKeyOf(label), phase, revision, createdAt, addon }),
      // By id, since a label may change and a rebuild must give the same entries.
      ...events.map((event) =>
        auditRow(organisationId, event.stamp, { action: ACTIONS[event.type], subject: id, details: detailsOf(event) }),
      ),
    ];
  },
  publishes: [addonBackupsPlanned],
  announce({ state: addon, version, events }) {
    const isReplanned = events.some((event) =>
      event.type === 'AddonCreated' ? event.terms.backups : event.stamp.at === addon?.plannedAt,
    );
    return addon && isReplanned ? [outgoing(addonBackupsPlanned, planOf(addon, version))] : [];
  },
});

export const addonStreamIdOf = ({ organisationId, id }: Pick<AddonState, 'organisationId' | 'id'>): string =>
  streamIdOf({ organisationId, name: id });

/** The caller holds the organisation's lock, so the add-on that it has read is still current. */
export async function recordForAddon(
  work: Work,
  addon: Pick<AddonState, 'organisationId' | 'id'>,
  eventWith: (stamp: Stamp) => AddonEvent,
): Promise<AddonState> {
  const state = await work.execute(addonStream, addonStreamIdOf(addon), (_, stamp) => [eventWith(stamp)]);
  if (!state) throw new Error(`The add-on ${addon.id} was never created.`);
  return state;
}

/** By id or by label. */
export async function findAddon(manager: EntityManager, organisationId: string, reference: string) {
  const key = labelKeyOf(reference);
  const among = { organisationId, ...notDeleted };
  const row = await manager.findOneBy(addonRows, [
    { ...among, id: key },
    { ...among, labelKey: key },
  ]);
  return row?.addon;
}

export async function requireAddon(manager: EntityManager, organisationId: string, reference: string) {
  const addon = await findAddon(manager, organisationId, reference);
  if (!addon) throw new Refusal('NotFound', `There is no add-on with the id or label ${reference}.`);
  return addon;
}
