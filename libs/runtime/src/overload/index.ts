export { connectionsToAccept } from './accept-queue.ts';
export { backlogRefusal, type OverloadLimit, refusalCounter, retryLater } from './refusals.ts';
export { roomFor, Shares } from './shares.ts';
