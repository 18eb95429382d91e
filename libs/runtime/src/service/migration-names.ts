import { withBlobTables } from '@warren/blobs';
import { eventStoreMigrations, type Storage } from '@warren/event-store';

/** The migrations that `openStore` applies to a service's schema, as its table `migrations` names them. */
export const migrationNamesOf = (storage: Storage): string[] =>
  [...eventStoreMigrations, ...withBlobTables(storage).migrations].map((Each) => new Each().name ?? Each.name);
