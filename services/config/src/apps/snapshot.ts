import type { EventStore } from '@warren/event-store';
import type { EntityManager } from 'typeorm';

/** Reads an app's row and its values in the vault as of one moment, whatever is deployed or deleted meanwhile. */
export const inSnapshot = <Result>(store: EventStore, read: (manager: EntityManager) => Promise<Result>) =>
  store.manager.transaction('REPEATABLE READ', read);
