import { existsSync } from 'node:fs';
import { chmod, mkdir } from 'node:fs/promises';
import path from 'node:path';
import { borrowedAccount, handOver } from './account.ts';
import { binariesFor } from './binaries.ts';
import { tryLock } from './folder-lock.ts';
import { initialise, SUPERUSER } from './initialise.ts';
import { clearLeftovers, instanceName } from './leftovers.ts';
import { failure, rotateLog } from './log.ts';
import { createPassword, readPassword } from './password.ts';
import { HOST, startServer } from './server.ts';

export interface LocalPostgres {
  /** Connects as a superuser. The port differs from one start to the next. */
  url: string;
  /** Resolves, with the reason, if the server ends without being asked to. */
  crashed: Promise<Error>;
  stop(): Promise<void>;
}

/** Takes the database's folder, on which no server then runs or can start. Returns the function that frees it. */
export async function claimDatabase(dataDir: string): Promise<() => void> {
  const home = path.resolve(dataDir, 'postgres');
  await mkdir(home, { recursive: true, mode: 0o700 });
  const unlock = tryLock(path.join(home, 'lock'));
  if (!unlock) {
    throw new Error(
      `Another Warren is already using ${path.resolve(dataDir)}. Stop it, or give this one its own WARREN_DATA_DIR.`,
    );
  }
  try {
    await clearLeftovers(await instanceName(home), path.join(home, 'data'));
    return unlock;
  } catch (error) {
    unlock();
    throw error;
  }
}

/** Runs the embedded PostgreSQL on `<dataDir>/postgres`, which it creates on the first start. */
export async function startLocalPostgres({ dataDir }: { dataDir: string }): Promise<LocalPostgres> {
  if (process.platform === 'win32') {
    throw new Error('On Windows the embedded PostgreSQL needs WSL. Use that, or set DATABASE_URL.');
  }
  const home = path.resolve(dataDir, 'postgres');
  const cluster = path.join(home, 'data');
  const passwordFile = path.join(home, 'password');
  const logFile = path.join(home, 'server.log');

  await using cleanup = new AsyncDisposableStack();
  cleanup.defer(await claimDatabase(dataDir));

  const instance = await instanceName(home);
  await rotateLog(logFile);

  const account = borrowedAccount();
  const binaries = await binariesFor(account, instance);
  cleanup.defer(() => binaries.release());
  const installation = { binaries: binaries.folder, account, instance, logFile };

  if (!existsSync(cluster)) await initialise(installation, cluster, await createPassword(passwordFile));
  const password = await readPassword(passwordFile);
  await handOver(cluster, account);
  // A restored backup may have lost the mode that PostgreSQL insists on.
  await chmod(cluster, 0o700);

  const server = await startServer(installation, cluster);
  cleanup.defer(() => server.stop());

  const running = cleanup.move();
  let stopping: Promise<void> | undefined;
  return {
    url: `postgres://${SUPERUSER}:${password}@${HOST}:${server.port}/postgres`,
    crashed: new Promise((resolve) => {
      void server.ended.then(() => {
        if (!stopping) resolve(failure('The embedded PostgreSQL has stopped.', logFile));
      });
    }),
    stop: () => (stopping ??= running.disposeAsync()),
  };
}
