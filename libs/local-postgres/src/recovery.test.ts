import { readFileSync, writeFileSync } from 'node:fs';
import {
  childrenOf,
  cleanUp,
  isAlive,
  pidFile,
  postmasterPid,
  privateFolder,
  query,
  readNotes,
  start,
  startOwner,
  startProcess,
  until,
  writeNote,
} from './test-support/fixtures.ts';

afterEach(cleanUp);

async function ownedServer() {
  const dataDir = privateFolder();
  const owner = startOwner(dataDir);
  await writeNote(await owner.firstLine);
  return { dataDir, owner, postmaster: postmasterPid(dataDir) };
}

/** Kills the owner and its watcher, so that nothing tells the server. */
async function orphan({ owner, postmaster }) {
  for (const { pid } of childrenOf(owner.pid)) if (pid !== postmaster) process.kill(pid, 'SIGKILL');
  await owner.kill();
}

it('outlasts Ctrl-C for as long as its owner drains', async () => {
  const { dataDir, owner, postmaster } = await ownedServer();
  process.kill(-owner.pid, 'SIGINT');
  expect(await owner.exited).toEqual([0, null]);
  expect(isAlive(postmaster)).toBe(false);
  expect(await readNotes((await start(dataDir)).url)).toEqual(['kept', 'drained']);
});

it('stops by itself after kill -9 of its owner', async () => {
  const { dataDir, owner, postmaster } = await ownedServer();
  await owner.kill();
  await until(() => !isAlive(postmaster));
  expect(await readNotes((await start(dataDir)).url)).toEqual(['kept']);
});

it('replaces an orphaned server', async () => {
  const server = await ownedServer();
  await orphan(server);
  expect(isAlive(server.postmaster)).toBe(true);

  expect(await readNotes((await start(server.dataDir)).url)).toEqual(['kept']);
  expect(isAlive(server.postmaster)).toBe(false);
});

it('recovers from kill -9 of everything, and spares a program that now has the old pid', async () => {
  const server = await ownedServer();
  await orphan(server);
  const workers = childrenOf(server.postmaster).map(({ pid }) => pid);
  for (const pid of [server.postmaster, ...workers]) process.kill(pid, 'SIGSTOP');
  for (const pid of [...workers, server.postmaster]) process.kill(pid, 'SIGKILL');

  const bystander = startProcess('sleep', ['60']);
  const file = pidFile(server.dataDir);
  writeFileSync(file, readFileSync(file, 'utf8').replace(/^\d+/, bystander.pid));

  expect(await readNotes((await start(server.dataDir)).url)).toEqual(['kept']);
  expect(isAlive(bystander.pid)).toBe(true);
});

it.each([
  ['its owner', false],
  ['its owner and initdb', true],
])('starts after kill -9 of %s while the database was being created', async (_, killsInitdb) => {
  const dataDir = privateFolder();
  const owner = startOwner(dataDir);
  const initdb = await until(() => childrenOf(owner.pid).find(({ command }) => command.includes('/bin/initdb')));
  await until(() => childrenOf(initdb.pid).some(({ command }) => /--boot|--single/.test(command)));
  await owner.kill();
  if (killsInitdb) process.kill(-initdb.pid, 'SIGKILL');

  expect(await query((await start(dataDir)).url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
  expect(isAlive(initdb.pid)).toBe(false);
});

it('tells its owner when the server dies', async () => {
  const dataDir = privateFolder();
  const postgres = await start(dataDir);
  process.kill(postmasterPid(dataDir), 'SIGQUIT');
  expect((await postgres.crashed).message).toMatch(/has stopped[^]*immediate shutdown/);
});
