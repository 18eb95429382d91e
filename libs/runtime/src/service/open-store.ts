import { setTimeout as sleep } from 'node:timers/promises';
import { withBlobTables } from '@warren/blobs';
import { triggerFired } from '@warren/contracts';
import { EventStore, isOutage, returnUnreceived, type Storage } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import type { Logger } from 'pino';
import { type Settings, StartupError } from '../settings.ts';
import { firingReceipts } from './firing-receipts.ts';

/** Connects and migrates. It waits a while for a database that is starting at the same time. */
export async function openStore(storage: Storage, settings: Settings, logger: Logger, bus?: Bus): Promise<EventStore> {
  const { DATABASE_URL: url, WARREN_DATABASE_WAIT_SECONDS: waitSeconds } = settings;
  if (!url) throw new StartupError('DATABASE_URL: Must be set, to a URL like postgres://user:password@host/database');
  // The in-process bus confirms a message only once it has been handled.
  const receipts = bus && settings.AMQP_URL ? firingReceipts(bus) : undefined;
  const deadline = Date.now() + waitSeconds * 1000;
  for (;;) {
    try {
      await using cleanup = new AsyncDisposableStack();
      const store = await EventStore.open(withBlobTables(storage), { url, logger, publisher: bus, receipts });
      cleanup.defer(() => store.close());
      if (bus && !receipts) await returnUnreceived(store.manager, storage.schema, triggerFired.routingKey);
      cleanup.move();
      return store;
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      const reason = message || code;
      if (!isOutage(error) || Date.now() >= deadline) {
        throw new StartupError(`DATABASE_URL: Cannot use PostgreSQL at ${new URL(url).host}: ${String(reason)}`, {
          cause: error,
        });
      }
      logger.warn({ reason }, 'Waiting for the database');
      await sleep(1000);
    }
  }
}
