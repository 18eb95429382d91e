import fs from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { readSettings, settingsSchema } from '../settings.ts';
import { AllowedFolders, PathRefused } from './allowed-folders.ts';

let root, folders;
const at = (...names) => path.join(root, ...names);

beforeAll(async () => {
  root = await fs.realpath(await fs.mkdtemp(path.join(tmpdir(), 'warren-folders-')));
  for (const folder of ['open/data/inbox', 'open-too', 'closed']) await fs.mkdir(at(folder), { recursive: true });
  for (const file of ['open/a.txt', 'open/data/admin-key', 'closed/b.txt']) await fs.writeFile(at(file), '');
  const links = {
    'open/near': 'a.txt',
    'open/out': '../closed',
    'open/dangling': '../closed/later',
    'open/loop': 'loop',
    door: 'open',
  };
  for (const [link, target] of Object.entries(links)) await fs.symlink(target, at(link));
  folders = new AllowedFolders([at('door')], at('open/data'));
});
afterAll(() => fs.rm(root, { recursive: true }));

it.each([
  ['open', 'open'],
  ['open/a.txt', 'open/a.txt'],
  ['door/near', 'open/a.txt'],
  ['door/not/there/yet', 'open/not/there/yet'],
])('gives the real path of %s', async (given, real) => {
  expect(await folders.resolve(at(given))).toBe(at(real));
});

it('starts a relative path at the first folder', async () => {
  expect(await folders.resolve('./a.txt')).toBe(at('open/a.txt'));
  await expect(folders.resolve('../closed/b.txt')).rejects.toThrow(PathRefused);
});

it.each(['closed/b.txt', 'closed/missing', 'open-too', 'open/out/b.txt', 'open/out/missing', 'open/dangling'])(
  'refuses %s, and names the setting',
  (given) => expect(folders.resolve(at(given))).rejects.toThrow(/outside the allowed folders.*WARREN_FILE_ALLOW/),
);

it('keeps the data folder closed, but for a folder in it that is allowed by name', async () => {
  const withInbox = new AllowedFolders([root, at('open/data'), at('open/data/inbox')], at('door/data'));
  await expect(withInbox.resolve(at('open/data/admin-key'))).rejects.toThrow(PathRefused);
  expect(await withInbox.resolve(at('open/data/inbox/x'))).toBe(at('open/data/inbox/x'));
});

it('refuses what is no path, and a loop of links', async () => {
  await expect(folders.resolve('a\0b')).rejects.toThrow('not a valid path');
  await expect(folders.resolve('loop')).rejects.toThrow('loop');
});

it('allows nothing by default, and takes a list whose names hold spaces', async () => {
  const listed = (env) => readSettings(settingsSchema, env).WARREN_FILE_ALLOW;
  await expect(new AllowedFolders(listed({})).resolve(at('open/a.txt'))).rejects.toThrow(PathRefused);
  expect(listed({ WARREN_FILE_ALLOW: '/srv/in box/, /a:/b' })).toEqual(['/srv/in box', '/a', '/b']);
});
