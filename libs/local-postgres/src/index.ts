export { isLocked, tryLock } from './folder-lock.ts';
export { startLocalPostgres, type LocalPostgres } from './local-postgres.ts';
