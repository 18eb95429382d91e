import { appIdSchema, type JsonObject } from '@warren/contracts';
import { defineStream, defineTable, putRow, removeRow } from '@warren/event-store';
import type { EntityManager } from 'typeorm';
import { v5 } from 'uuid';
import { auditLog, auditRow } from '../audit/audit-log.ts';
import type { Work } from '../storage/changes.ts';
import { type App, type AppCommand, type AppEvent, appEventSchema, decide, evolve, noSuchApp } from './app.ts';

export interface AppRow {
  id: string;
  organisationId: string;
  /** Names that differ only in letter case are one name. */
  nameKey: string;
  app: App;
}

/** The apps that have not been deleted. */
export const appRows = defineTable<AppRow>('apps', {
  id: { type: 'text', primary: true },
  organisationId: { type: 'uuid' },
  nameKey: { type: 'text' },
  app: { type: 'json' },
});

const nameKeyOf = (name: string) => name.normalize().toLowerCase();

/** What users do. How a rollout went is not audited. */
function deedOf(event: AppEvent): [action: string, details?: JsonObject] | undefined {
  switch (event.type) {
    case 'AppCreated':
      return ['app.created', { keyId: event.keyId }];
    case 'AccessChanged':
      return ['app.access-changed', { access: event.access }];
    case 'DraftChanged':
      return ['app.configured', { set: event.set, unset: event.unset, addons: event.addons }];
    case 'RevisionMade': {
      const { number: revision, image, addons, restores } = event;
      return [restores === null ? 'app.deployed' : 'app.rolled-back', { revision, image, addons, restores }];
    }
    case 'LocalRunStarted':
      return ['app.run-locally', { target: event.target, addons: event.addons, shown: 'STRONGLY_SERVICES' }];
    case 'AppDeleted':
      return ['app.deleted'];
    default:
      return undefined;
  }
}

export const appStream = defineStream({
  name: 'app',
  event: appEventSchema,
  initial: (): App | null => null,
  evolve,
  readModels: [appRows, auditLog],
  project({ state: app, events }) {
    if (!app) return [];
    const { id, organisationId, name } = app;
    return [
      app.isDeleted
        ? removeRow(appRows, { id })
        : putRow(appRows, { id, organisationId, nameKey: nameKeyOf(name), app }),
      ...events.flatMap((event) => {
        const [action, details] = deedOf(event) ?? [];
        if (!action) return [];
        return auditRow(organisationId, event.stamp, { action, subject: name, details: { appId: id, ...details } });
      }),
    ];
  },
});

export async function commandApp(
  work: Work,
  { id, organisationId }: Pick<App, 'id' | 'organisationId'>,
  command: AppCommand,
): Promise<App> {
  const app = await work.execute(appStream, v5(id, organisationId), (state, stamp) => decide(state, command, stamp));
  if (!app) throw noSuchApp();
  return app;
}

/** By id or name. What looks like an id is never taken for a name. */
export async function findApp(
  manager: EntityManager,
  organisationId: string,
  reference: string,
): Promise<App | undefined> {
  const isId = appIdSchema.safeParse(reference).success;
  const where = isId ? { id: reference } : { nameKey: nameKeyOf(reference) };
  const row = await manager.findOneBy(appRows, { organisationId, ...where });
  if (isId && !row) throw noSuchApp();
  return row?.app;
}

export async function requireApp(manager: EntityManager, organisationId: string, reference: string): Promise<App> {
  const app = await findApp(manager, organisationId, reference);
  if (!app) throw noSuchApp();
  return app;
}
