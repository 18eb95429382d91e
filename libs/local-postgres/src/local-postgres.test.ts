import { appendFileSync, cpSync, existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { installedBinaries } from './binaries.ts';
import { cleanUp, privateFolder, query, readNotes, start, writeNote } from './test-support/fixtures.ts';

afterEach(cleanUp);

const modeOf = (file) => statSync(file).mode & 0o777;

it('is durable, UTF-8, on loopback and behind a private password', async () => {
  const dataDir = privateFolder();
  const { url } = await start(dataDir);

  const settings = await query(url, 'SELECT name, setting FROM pg_settings');
  expect(Object.fromEntries(settings.map(({ name, setting }) => [name, setting]))).toMatchObject({
    fsync: 'on',
    synchronous_commit: 'on',
    server_encoding: 'UTF8',
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
    max_connections: '300',
  });
  expect(await query(url, `SELECT lower('ÉΩ')`)).toEqual([{ lower: 'éω' }]);

  const { password } = new URL(url);
  const passwordFile = path.join(dataDir, 'postgres', 'password');
  expect(readFileSync(passwordFile, 'utf8').trim()).toBe(password);
  expect([modeOf(passwordFile), modeOf(dataDir)]).toEqual([0o600, 0o700]);
  await expect(query(url.replace(password, 'wrong'), 'SELECT 1')).rejects.toMatchObject({ code: '28P01' });
});

it('keeps its data across a stop, under a long path with spaces and quotes', async () => {
  const dataDir = path.join(privateFolder(), `it's "my" $data é`, ...Array(4).fill('long name '.repeat(15)));
  const first = await start(dataDir);
  await writeNote(first.url);
  await Promise.all([first.stop(), first.stop()]);
  await expect(query(first.url, 'SELECT 1')).rejects.toMatchObject({ code: 'ECONNREFUSED' });

  expect(await readNotes((await start(dataDir)).url)).toEqual(['kept']);
});

it('refuses a second instance on the same folder, and leaves the first alone', async () => {
  const dataDir = privateFolder();
  const { url } = await start(dataDir);
  await expect(start(dataDir)).rejects.toThrow(`Another Warren is already using ${dataDir}`);
  expect(await query(url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
});

it('runs a copy of a live folder beside the original', async () => {
  const [original, copy] = [privateFolder(), privateFolder()];
  const first = await start(original);
  await writeNote(first.url);
  cpSync(original, copy, { recursive: true });

  const second = await start(copy);
  await query(second.url, `UPDATE notes SET note = 'changed'`);
  expect([await readNotes(first.url), await readNotes(second.url)]).toEqual([['kept'], ['changed']]);
});

it('says why a damaged folder does not start, and frees it for the next try', async () => {
  const dataDir = privateFolder();
  await (await start(dataDir)).stop();

  appendFileSync(path.join(dataDir, 'postgres', 'data', 'postgresql.conf'), 'no_such_setting = 1\n');
  await expect(start(dataDir)).rejects.toThrow(/did not start.*no_such_setting/s);

  rmSync(path.join(dataDir, 'postgres', 'password'));
  await expect(start(dataDir)).rejects.toThrow(/Restore .*password from a backup/);
  expect(existsSync(path.join(dataDir, 'postgres', 'data', 'PG_VERSION'))).toBe(true);
});

it('names DATABASE_URL when there are no binaries', async () => {
  await expect(installedBinaries('plan9-mips')).rejects.toThrow(/not installed.*DATABASE_URL/);
});
