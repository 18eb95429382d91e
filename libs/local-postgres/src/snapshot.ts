import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import pg from 'pg';
import { z } from 'zod';

/** A path in the data folder, with `/` between its parts. A file without `content` is to be read from the disk. */
export type SnapshotEntry = { path: string } & ({ type: 'folder' } | { type: 'file'; content?: Buffer });

const CLUSTER = 'postgres/data';
const CONTROL_FILE = `${CLUSTER}/global/pg_control`;

// As in pg_basebackup. PostgreSQL makes these again, and the log is added once it is known how much is needed.
const EMPTIED = /^pg_(wal|replslot|dynshmem|notify|serial|snapshots|stat_tmp|subtrans)$/;
const LEFT_OUT = /^(postmaster\.(pid|opts)|pg_control|pg_internal\.init.*|pgsql_tmp.*|backup_label.*)$/;
const LOG_SEGMENT = /^[\dA-F]{24}$/;

const endSchema = z.object({ label: z.string(), last: z.string() });

/** Each folder comes before what is in it. The server is running, so a folder may be gone by the time it is read. */
export async function* entriesUnder(
  dataDir: string,
  folder: string,
  { leftOut, emptied }: { leftOut?: RegExp; emptied?: RegExp } = {},
): AsyncGenerator<SnapshotEntry> {
  const found = await readdir(path.join(dataDir, folder), { withFileTypes: true }).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  });
  if (!found) return;
  yield { path: folder, type: 'folder' };
  for (const entry of found.filter(({ name }) => !leftOut?.test(name))) {
    const inner = `${folder}/${entry.name}`;
    if (emptied?.test(entry.name)) yield { path: inner, type: 'folder' };
    else if (entry.isDirectory()) yield* entriesUnder(dataDir, inner, { leftOut, emptied });
    else if (entry.isFile()) yield { path: inner, type: 'file' };
    else throw new Error(`${path.join(dataDir, inner)} is neither a file nor a folder`);
  }
}

/** The one file that the log cannot repair, and that a read can catch half written. */
async function readSettled(file: string): Promise<Buffer> {
  for (;;) {
    const content = await readFile(file);
    if (content.equals(await readFile(file))) return content;
  }
}

/**
 * A copy of the running embedded database, by PostgreSQL's low-level backup functions: the package has no pg_dump or
 * pg_basebackup. Copy `files()` and then `finish()`. The first start of the copy replays the log up to the instant of
 * `finish`, which repairs whatever changed while it was read.
 */
export class Snapshot {
  private readonly dataDir: string;
  private readonly client: pg.Client;

  private constructor(dataDir: string, client: pg.Client) {
    this.dataDir = dataDir;
    this.client = client;
  }

  static async begin(dataDir: string, url: string): Promise<Snapshot> {
    // The next query reports a lost connection.
    const client = new pg.Client(url).on('error', () => undefined);
    try {
      await client.connect();
      // The slot keeps the log from being recycled. Both it and the backup end with the connection.
      await client.query(`SELECT pg_create_physical_replication_slot('backup_' || pg_backend_pid(), true, true)`);
      await client.query(`SELECT pg_backup_start('warren', true)`);
      return new Snapshot(dataDir, client);
    } catch (error) {
      await client.end();
      throw error;
    }
  }

  async *files(): AsyncGenerator<SnapshotEntry> {
    yield { path: 'postgres', type: 'folder' };
    yield { path: 'postgres/password', type: 'file' };
    yield* entriesUnder(this.dataDir, CLUSTER, { leftOut: LEFT_OUT, emptied: EMPTIED });
    yield { path: CONTROL_FILE, type: 'file', content: await readSettled(path.join(this.dataDir, CONTROL_FILE)) };
  }

  async *finish(): AsyncGenerator<SnapshotEntry> {
    const { rows } = await this.client.query(
      'SELECT labelfile AS label, pg_walfile_name(lsn - 1) AS last FROM pg_backup_stop(false)',
    );
    const { label, last } = endSchema.parse(rows[0]);
    const first = z.string().parse(/^START WAL LOCATION: .*\(file (\w+)\)/.exec(label)?.[1]);
    yield { path: `${CLUSTER}/backup_label`, type: 'file', content: Buffer.from(label) };

    for (const name of await readdir(path.join(this.dataDir, CLUSTER, 'pg_wal'))) {
      if (LOG_SEGMENT.test(name) && first <= name && name <= last) {
        yield { path: `${CLUSTER}/pg_wal/${name}`, type: 'file' };
      }
    }
    // Had the connection ended, the slot would have too, and a segment might have been recycled while it was read.
    await this.client.query('SELECT');
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.client.end();
  }
}
