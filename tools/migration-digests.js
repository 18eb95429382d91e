// Prints the SHA-256 of each migration's SQL, by schema and name, from the build.
import { hash } from 'node:crypto';
import { withBlobTables } from '@warren/blobs';
import { serviceNames } from '@warren/contracts';
import { eventStoreMigrations } from '@warren/event-store';

const digests = {};
for (const name of serviceNames) {
  const { storage } = Object.values(await import(`@warren/${name}`)).find((exported) => exported.name === name);
  if (!storage) continue;
  for (const Migration of [...eventStoreMigrations, ...withBlobTables(storage).migrations]) {
    const migration = new Migration();
    await migration.up({ query: (sql) => (digests[`${storage.schema}.${migration.name}`] = hash('sha256', sql)) });
  }
}
console.log(JSON.stringify(digests));
