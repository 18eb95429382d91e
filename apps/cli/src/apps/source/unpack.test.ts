import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { create, WriteEntry } from 'tar';
import yazl from 'yazl';
import { unpack } from './unpack.ts';

let scratch, target;
beforeEach(() => {
  scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'warren-unpack-')));
  target = path.join(scratch, 'target');
  mkdirSync(target);
});
afterEach(() => rmSync(scratch, { recursive: true }));

const file = (name, content = 'text', mode = 0o600) => ({ path: name, content, mode });
const symlink = (name, linkpath) => ({ path: name, type: 'SymbolicLink', linkpath });

const tar = (entries) =>
  buffer(
    create(
      { preservePaths: true },
      entries.map(({ content, ...data }) => new WriteEntry(data, content)),
    ),
  );
const tgz = async (entries) => gzipSync(await tar(entries));

/** The writer refuses odd names, so each is put in place of a harmless one afterwards. */
async function zip(entries, options = {}) {
  const archive = new yazl.ZipFile();
  const standIn = (at) => String.fromCharCode(81 + at).repeat(Buffer.byteLength(entries[at].path));
  for (const [at, { content, linkpath, mode }] of entries.entries()) {
    archive.addBuffer(Buffer.from(linkpath ?? content), standIn(at), { mode: linkpath ? 0o120777 : mode, ...options });
  }
  archive.end();
  const bytes = await buffer(archive.outputStream);
  for (const [at, entry] of entries.entries()) {
    for (const signature of ['PK\x03\x04', 'PK\x01\x02']) {
      const offset = signature === 'PK\x03\x04' ? 30 : 46;
      for (let start = bytes.indexOf(signature); start >= 0; start = bytes.indexOf(signature, start + 1)) {
        if (bytes.indexOf(standIn(at), start + offset) === start + offset) bytes.write(entry.path, start + offset);
      }
    }
  }
  return bytes;
}

async function unpacked(bytes, limits?) {
  writeFileSync(path.join(scratch, 'archive'), await bytes);
  return unpack(path.join(scratch, 'archive'), target, limits);
}

const read = (...names) => readFileSync(path.join(target, ...names), 'utf8');

describe.each(Object.entries({ tar, tgz, zip }))('%s', (_, pack) => {
  it('finds the app in a single top folder, past what macOS adds, with its links and modes', async () => {
    const entries = [file('shop/größe.txt'), file('shop/bin/run', '#!', 0o4700), symlink('shop/bin/a', '../größe.txt')];
    const folder = await unpacked(pack([...entries, file('._shop'), file('__MACOSX/shop/._a'), file('.DS_Store')]));
    expect(folder).toBe(path.join(target, 'shop'));
    expect(read('shop/bin/a')).toBe('text');
    const modes = ['größe.txt', 'bin/run', 'bin'].map((name) => statSync(path.join(folder, name)).mode & 0o7777);
    expect(modes).toEqual([0o644, 0o755, 0o755]);
  });

  it('stays at the top when a file is there, and lets a later entry replace an earlier one', async () => {
    expect(await unpacked(pack([symlink('.env', '../escaped'), file('./src/a'), file('.env', 'new')]))).toBe(target);
    expect(read('.env')).toBe('new');
  });

  it.each([
    ['a path that climbs', () => [file('a/../../escaped')], /leads outside|invalid relative path/],
    ['a path that climbs by backslashes', () => [file('..\\escaped')], /leads outside|invalid relative path/],
    ['an absolute path', () => [file(path.join(scratch, 'escaped'))], /leads outside|absolute path/],
    ['a link to outside', () => [symlink('.env', '../archive')], /the link \.env leads outside/],
    ['an absolute link', () => [symlink('a', scratch)], /the link a leads outside/],
    ['a file behind a link', () => [symlink('a', '..'), file('a/escaped')], /the link a leads outside/],
    ['a link behind a link', () => [symlink('a', '.'), symlink('a/b', '..')], /both a folder and a link/],
    ['a chain of links', () => [symlink('a', '.'), symlink('b', 'a/..')], /the link b leads outside/],
    ['a file that is a folder too', () => [file('a'), file('a/b')], /both a folder and a file/],
  ])('refuses %s', async (_, entries, reason) => {
    await expect(unpacked(pack(entries()))).rejects.toThrow(reason);
    expect(readdirSync(scratch).sort()).toEqual(['archive', 'target']);
  });

  it('stops before the file that passes the size limit', async () => {
    const archive = pack([file('a', 'x'.repeat(600)), file('b', 'x'.repeat(401))]);
    await expect(unpacked(archive, { bytes: 1000, entries: 9 })).rejects.toThrow('over the limit of 1000 bytes');
    expect(readdirSync(target)).toEqual(['a']);
  });

  it('counts the folders that a path implies', async () => {
    await expect(unpacked(pack([file('a/b/c/d')]), { bytes: 99, entries: 3 })).rejects.toThrow('limit of 3 entries');
  });

  it('refuses an archive that is cut short', async () => {
    const bytes = await pack([file('a', Array.from({ length: 3000 }, (_, at) => at).join())]);
    await expect(unpacked(bytes.subarray(0, bytes.length / 2))).rejects.toThrow(/^Cannot unpack /);
  });
});

it('follows hard links within a tar, counts them, and refuses the others', async () => {
  const linked = (linkpath) => tar([file('a'), { path: 'b', type: 'Link', linkpath }]);
  await unpacked(linked('a'));
  expect(read('b')).toBe('text');
  await expect(unpacked(linked('a'), { bytes: 7, entries: 9 })).rejects.toThrow('limit of 7 bytes');
  await expect(unpacked(linked('../archive'))).rejects.toThrow('leads outside');
});

it('refuses a device', async () => {
  await expect(unpacked(tar([{ path: 'a', type: 'FIFO' }]))).rejects.toThrow('a is not a file, a folder or a link');
});

it("reads the backslashes of PowerShell's zip files as folders", async () => {
  await unpacked(zip([file('src\\a'), file('b')]));
  expect(read('src', 'a')).toBe('text');
});

it('refuses a zip entry that is larger than it claims', async () => {
  const bytes = await zip([file('a', 'x'.repeat(1_000_000))]);
  bytes.writeUInt32LE(10, bytes.indexOf('PK\x01\x02') + 24);
  await expect(unpacked(bytes)).rejects.toThrow('too many bytes');
  expect(read('a').length).toBeLessThanOrEqual(10);
});

it('refuses a zip entry that was altered', async () => {
  const bytes = await zip([file('a', 'KEY=1')], { compress: false });
  bytes.write('KEY=2', bytes.indexOf('KEY=1'));
  await expect(unpacked(bytes)).rejects.toThrow('a is damaged');
});

it.each(['', 'name: shop\n', 'name: shop\n'.repeat(200), gzipSync('name: shop')])(
  'says what it takes (%#)',
  async (bytes) => {
    await expect(unpacked(bytes)).rejects.toThrow('not a folder, nor a tar, tar.gz or zip archive');
  },
);
