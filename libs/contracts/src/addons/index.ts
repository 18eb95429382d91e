export * from './addons.ts';
export * from './backups.ts';
export * from './connection.ts';
export * from './monitoring.ts';
