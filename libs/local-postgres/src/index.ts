export { isLocked, tryLock } from './folder-lock.ts';
export { syncFolder } from './initialise.ts';
export { claimDatabase, startLocalPostgres, type LocalPostgres } from './local-postgres.ts';
export { entriesUnder, Snapshot, type SnapshotEntry } from './snapshot.ts';
