import type { Storage } from '@warren/event-store';
import { fromFeatures } from '../features.ts';
import { installationStream } from '../installation/installation.ts';
import { keyStream } from '../keys/key-stream.ts';
import { organisationStream } from '../organisations/organisation-stream.ts';
import { secretStream } from '../secrets/secret-stream.ts';
import { secretValues } from '../secrets/vault.ts';
import { variableStream } from '../variables/variable-stream.ts';
import { migrations } from './migrations.ts';

export const storage: Storage = {
  schema: 'config',
  streams: [
    installationStream,
    organisationStream,
    keyStream,
    secretStream,
    variableStream,
    ...fromFeatures(({ streams }) => streams),
  ],
  tables: [secretValues, ...fromFeatures(({ tables }) => tables)],
  migrations: [...migrations, ...fromFeatures((feature) => feature.migrations)],
};
