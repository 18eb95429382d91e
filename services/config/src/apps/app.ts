import { appIdSchema, appLimits, type AppRevision, idSchema, Refusal } from '@warren/contracts';
import { z } from 'zod';
import { type Stamp, stampedEvent } from '../audit/stamp.ts';

const accessSchema = z.enum(['members', 'public']);
const names = z.array(z.string());

/** No event holds a variable's value, not even a plain one's: a later manifest may call that variable secret. */
export const appEventSchema = z.discriminatedUnion('type', [
  stampedEvent('AppCreated', {
    appId: appIdSchema,
    organisationId: idSchema,
    name: z.string(),
    makerId: idSchema,
    keyId: idSchema,
  }),
  stampedEvent('KeyReplaced', { keyId: idSchema }),
  stampedEvent('AccessChanged', { access: accessSchema }),
  stampedEvent('DraftChanged', { set: names, unset: names, addons: names }),
  stampedEvent('RevisionMade', {
    number: z.int(),
    image: z.string(),
    addons: names,
    restores: z.int().nullable(),
    host: z.string(),
  }),
  stampedEvent('RevisionWentLive', { number: z.int() }),
  stampedEvent('RevisionFailed', { number: z.int(), cause: z.string() }),
  stampedEvent('LocalRunStarted', { runId: idSchema, target: z.string(), addons: names, host: z.string() }),
  stampedEvent('LocalRunEnded', { runId: idSchema }),
  stampedEvent('AppDeleted', {}),
]);
export type AppEvent = z.infer<typeof appEventSchema>;

export interface Revision extends AppRevision {
  addons: string[];
  hasServed: boolean;
}

export interface App {
  id: string;
  organisationId: string;
  name: string;
  makerId: string;
  keyId: string;
  access: z.infer<typeof accessSchema>;
  /** Where Warren was reached for the last deployment or local run. */
  host: string;
  /** The draft's. */
  addons: string[];
  hasPendingChanges: boolean;
  /** Newest first: the last few, and the live one. */
  revisions: Revision[];
  localRun: { id: string; target: string; addons: string[] } | null;
  createdAt: string;
  updatedAt: string;
  isDeleted: boolean;
}

export const noSuchApp = () => new Refusal('NotFound', 'There is no such app.');

export const liveRevision = ({ revisions }: App) => revisions.find(({ state }) => state === 'live');

/** Those that may have pods: the live one, and all after it. */
export function revisionsInUse(app: App): Revision[] {
  const oldest = liveRevision(app)?.number ?? 0;
  return app.revisions.filter(({ number }) => number >= oldest);
}

export const usesAddon = (app: App, addonId: string): boolean =>
  [app, app.revisions[0], liveRevision(app), app.localRun].some((user) => user?.addons.includes(addonId));

/** The revision that a rollback restores. */
export function revisionToRestore({ revisions }: App, number?: number): Revision {
  const found =
    number === undefined
      ? revisions.slice(1).find(({ hasServed }) => hasServed)
      : revisions.find((revision) => revision.number === number);
  if (found) return found;
  if (number === undefined) throw new Refusal('Conflict', 'No earlier revision that has served is kept.');
  const kept = revisions.map((revision) => revision.number).join(', ') || 'none';
  throw new Refusal('NotFound', `There is no revision ${number}. Those that are kept: ${kept}.`);
}

const replacing = (revisions: Revision[], state: Revision['state']) =>
  revisions.map((revision): Revision => (revision.state === state ? { ...revision, state: 'replaced' } : revision));

const amending = (revisions: Revision[], number: number, change: Partial<Revision>) =>
  revisions.map((revision) => (revision.number === number ? { ...revision, ...change } : revision));

function changeOf(app: App, event: Exclude<AppEvent, { type: 'AppCreated' }>): Partial<App> {
  switch (event.type) {
    case 'KeyReplaced':
      return { keyId: event.keyId };
    case 'AccessChanged':
      return { access: event.access };
    case 'DraftChanged':
      return { addons: event.addons, hasPendingChanges: app.revisions.length > 0 };
    case 'RevisionMade': {
      const { number, image, addons, restores, host, stamp } = event;
      const origin = { createdAt: stamp.at, createdBy: stamp.by?.email ?? null };
      const made: Revision = {
        number,
        image,
        addons,
        restores,
        state: 'deploying',
        cause: null,
        hasServed: false,
        ...origin,
      };
      const revisions = [made, ...replacing(app.revisions, 'deploying')].filter(
        ({ state }, at) => at < appLimits.revisionsKept || state === 'live',
      );
      return { revisions, addons, host, hasPendingChanges: false, localRun: null };
    }
    case 'RevisionWentLive': {
      const change = { state: 'live', cause: null, hasServed: true } as const;
      return { revisions: amending(replacing(app.revisions, 'live'), event.number, change) };
    }
    case 'RevisionFailed':
      return { revisions: amending(app.revisions, event.number, { state: 'failed', cause: event.cause }) };
    case 'LocalRunStarted':
      return { localRun: { id: event.runId, target: event.target, addons: event.addons }, host: event.host };
    case 'LocalRunEnded':
      return { localRun: null };
    case 'AppDeleted':
      return { isDeleted: true };
  }
}

export function evolve(app: App | null, event: AppEvent): App | null {
  const { at } = event.stamp;
  if (event.type !== 'AppCreated') return app && { ...app, ...changeOf(app, event), updatedAt: at };
  const { appId: id, organisationId, name, makerId, keyId } = event;
  return {
    ...{ id, organisationId, name, makerId, keyId, access: 'members', host: '', createdAt: at, updatedAt: at },
    ...{ addons: [], hasPendingChanges: false, revisions: [], localRun: null, isDeleted: false },
  };
}

type Unstamped<Event> = Event extends unknown ? Omit<Event, 'stamp'> : never;
/** A command is the event that it asks for. `decide` refuses it, drops it if it changes nothing, or stamps it. */
export type AppCommand = Unstamped<AppEvent>;

function isNews(app: App, command: AppCommand): boolean {
  const [newest] = app.revisions;
  switch (command.type) {
    case 'AppCreated':
      return false;
    case 'AccessChanged':
      return command.access !== app.access;
    // What the cluster showed may be stale by now. A failed revision can still come up, as when its image appears.
    case 'RevisionWentLive':
      return newest?.number === command.number && newest.state !== 'live';
    case 'RevisionFailed':
      return newest?.number === command.number && newest.state === 'deploying';
    case 'LocalRunEnded':
      return app.localRun?.id === command.runId;
    default:
      return true;
  }
}

export function decide(app: App | null, command: AppCommand, stamp: Stamp): [] | [AppEvent] {
  if (!app && command.type === 'AppCreated') return [{ ...command, stamp }];
  if (!app || app.isDeleted) throw noSuchApp();
  if (command.type === 'LocalRunStarted' && app.revisions.length > 0) {
    const advice = 'Run it under another name, so that its visitors stay with the pods.';
    throw new Refusal('Conflict', `The app ${app.name} is deployed on the cluster. ${advice}`);
  }
  return isNews(app, command) ? [{ ...command, stamp }] : [];
}
