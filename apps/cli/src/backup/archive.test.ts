import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Snapshot, startLocalPostgres } from '@warren/local-postgres';
import fc from 'fast-check';
import pg from 'pg';
import { create, WriteEntry } from 'tar';
import { MANIFEST, PLATFORM } from './archive.ts';
import { backupEntries } from './backup.ts';
import { readArchive } from './read-archive.ts';
import { writeArchive } from './write-archive.ts';

let root, archive;
beforeEach(() => {
  root = fs.mkdtempSync(path.join(tmpdir(), 'warren-backup-'));
  archive = path.join(root, 'backup.tar.gz');
});
afterEach(() => fs.rmSync(root, { recursive: true }));

async function unpacked() {
  const folder = fs.mkdtempSync(path.join(root, 'unpacked-'));
  await readArchive(archive, folder);
  return folder;
}

async function connect(dataDir, cleanup) {
  const { url } = cleanup.adopt(await startLocalPostgres({ dataDir }), (server) => server.stop());
  const client = cleanup.adopt(new pg.Client(url), (each) => each.end());
  await client.connect();
  return { url, sql: (text) => client.query(text) };
}

it('holds the database and its blobs as they were at one instant, whatever changed while it was written', async () => {
  await using cleanup = new AsyncDisposableStack();
  const dataDir = path.join(root, 'live');
  const { url, sql } = await connect(dataDir, cleanup);
  const blob = (name) => path.join(dataDir, 'blobs', name);
  fs.mkdirSync(blob('drafts'), { recursive: true });
  for (const name of ['pruned', 'replaced', 'drafts/half']) fs.writeFileSync(blob(name), 'old');
  await sql(`CREATE TABLE notes AS SELECT id, 0 AS edits FROM generate_series(1, 2000) id;
             ALTER TABLE notes ADD PRIMARY KEY (id); CREATE TABLE dropped AS TABLE notes`);

  const meanwhile = {
    // Checkpoints in later segments would recycle the log that the copy starts from.
    'postgres/data/global/pg_control': async () => {
      for (const step of ['DROP TABLE dropped', 'UPDATE notes SET edits = 1', 'VACUUM FULL notes']) await sql(step);
      for (const step of ['SELECT pg_switch_wal()', 'CHECKPOINT', 'UPDATE notes SET edits = edits + 1'])
        await sql(step);
    },
    'postgres/data/backup_label': async () => {
      await sql('DELETE FROM notes');
      fs.rmSync(blob('pruned'));
      for (const name of ['added', 'draft']) fs.writeFileSync(blob(name), 'new');
      fs.renameSync(blob('draft'), blob('replaced'));
    },
  };
  await using snapshot = await Snapshot.begin(dataDir, url);
  async function* interrupted() {
    for await (const entry of backupEntries(dataDir, snapshot)) {
      await meanwhile[entry.path]?.();
      yield entry;
    }
  }
  await writeArchive(archive, dataDir, interrupted());

  const copy = await unpacked();
  const restored = await connect(copy, cleanup);
  expect((await restored.sql(`SELECT count(*), sum(edits), to_regclass('dropped') FROM notes`)).rows).toEqual([
    { count: '2000', sum: '4000', to_regclass: null },
  ]);
  const blobs = fs.readdirSync(path.join(copy, 'blobs'));
  expect(
    Object.fromEntries(blobs.map((name) => [name, fs.readFileSync(path.join(copy, 'blobs', name), 'utf8')])),
  ).toEqual({ added: 'new', pruned: 'old', replaced: 'new' });
}, 120_000);

describe('reading', () => {
  const FOLDERS = ['postgres', 'postgres/data', 'postgres/data/global'];
  const FILES = ['postgres/password', 'postgres/data/backup_label', 'postgres/data/global/pg_control'];

  async function writeSmall(files = FILES) {
    await writeArchive(archive, root, [
      ...FOLDERS.map((name) => ({ path: name, type: 'folder' })),
      ...files.map((name) => ({ path: name, type: 'file', content: Buffer.from(`content of ${name}`) })),
    ]);
    return fs.readFileSync(archive);
  }

  function writeForged(entries, manifest = {}) {
    const text = JSON.stringify({ format: 1, startedAt: '2026-01-01T00:00:00Z', platform: PLATFORM, ...manifest });
    return fs.promises.writeFile(archive, create({}, [new WriteEntry({ path: MANIFEST }, text), ...entries]));
  }

  it('refuses an archive that is cut anywhere, or has a changed bit', async () => {
    const whole = await writeSmall();
    await unpacked();
    // gzip's header and the padding after the checksum hold no data.
    const place = fc.integer({ min: 10, max: whole.length - 60 });
    const cut = place.map((at) => whole.subarray(0, at));
    const changed = place.map((at) => whole.with(at, whole[at] ^ 1));
    const isHarmless = fc.asyncProperty(fc.oneof(cut, changed), async (bytes) => {
      fs.writeFileSync(archive, bytes);
      const outcome = await unpacked().then(
        (folder) => FILES.map((name) => fs.readFileSync(path.join(folder, name), 'utf8')).join(),
        ({ message }) => (/damaged|not a backup/.test(message) ? 'refused' : message),
      );
      // Deflate has more than one way to say the same thing.
      const intact = bytes.length === whole.length ? [FILES.map((name) => `content of ${name}`).join()] : [];
      expect(['refused', ...intact]).toContain(outcome);
    });
    await fc.assert(isHarmless, { seed: 10, numRuns: 60 });
  });

  it('notices damage that gzip cannot, because the archive was unzipped', async () => {
    const tar = gunzipSync(await writeSmall());
    fs.writeFileSync(archive, tar.with(tar.indexOf('content of'), 0));
    await expect(unpacked()).rejects.toThrow('its checksum does not match');
    fs.writeFileSync(archive, tar.subarray(0, tar.indexOf('warren-backup.sha256')));
    await expect(unpacked()).rejects.toThrow('damaged');
  });

  it('refuses an archive without a whole database', async () => {
    await writeSmall(FILES.slice(1));
    await expect(unpacked()).rejects.toThrow('it lacks postgres/password');
  });

  it.each([
    { path: '../outside' },
    { path: 'blobs/../../outside' },
    { path: 'tmp/outside' },
    { path: 'instance.json' },
    { path: 'postgres/lock' },
    { path: 'blobs', type: 'SymbolicLink', linkpath: '..' },
    { path: 'admin-key', type: 'Link', linkpath: '../backup.tar.gz' },
  ])('writes nothing for %j', async (entry) => {
    await writeForged([new WriteEntry(entry)]);
    await expect(unpacked()).rejects.toThrow(`it holds ${entry.path}, which is no part of a backup`);
    expect(fs.readdirSync(root, { recursive: true })).toEqual(['backup.tar.gz', expect.stringMatching(/^unpacked-/)]);
  });

  it.each([
    [{ format: 2, platform: null }, 'it has format 2, which needs a newer Warren'],
    [{ platform: 'plan9-mips' }, 'it was made on plan9-mips'],
  ])('says why it cannot use a backup with %j', async (manifest, reason) => {
    await writeForged([], manifest);
    await expect(unpacked()).rejects.toThrow(reason);
  });
});
