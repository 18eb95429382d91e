import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { handOver } from './account.ts';
import { failure } from './log.ts';
import { startProgram, type Installation } from './program.ts';

export const SUPERUSER = 'warren';

export async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r');
  await handle.sync().finally(() => handle.close());
}

/** Builds the cluster aside and then renames it, so `cluster` is either whole or absent, whenever a kill comes. */
export async function initialise(installation: Installation, cluster: string, password: string): Promise<void> {
  const draft = `${cluster}.draft`;
  await rm(draft, { recursive: true, force: true, maxRetries: 5 });
  await mkdir(draft, { mode: 0o700 });
  await writeFile(path.join(draft, 'password'), password, { mode: 0o600 });
  await handOver(draft, installation.account);

  const { ended } = startProgram(installation, 'initdb', draft, (folder) => [
    `--pgdata=${folder}/data`,
    `--pwfile=${folder}/password`,
    `--username=${SUPERUSER}`,
    '--auth=scram-sha-256',
    '--encoding=UTF8',
    // The built-in provider knows Unicode's letter cases without any locale of the system.
    '--locale=C',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
    '--no-instructions',
    // A killed server would leave the default kind in /dev/shm. These are files that the next start removes.
    '--set=dynamic_shared_memory_type=mmap',
    `--set=cluster_name=${installation.instance}`,
  ]);
  if (!(await ended)) throw await failure('Could not create the embedded database.', installation.logFile);

  await rename(path.join(draft, 'data'), cluster);
  await rm(draft, { recursive: true });
  await syncFolder(path.dirname(cluster));
}
