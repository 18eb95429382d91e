import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '@warren/testing';
import { usePlatform } from '../../test-support/platform.ts';
import { deployListener } from '../test-support/listeners.ts';

const base = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'warren-files-')));
const [allowed, closed] = ['allowed', 'closed'].map((name) => path.join(base, name));
for (const each of [allowed, closed]) fs.mkdirSync(each);
fs.writeFileSync(path.join(closed, 'private.txt'), 'private');
afterAll(() => fs.rmSync(base, { recursive: true }));

const platform = usePlatform({ env: { WARREN_FILE_ALLOW: allowed } });
let folder;
beforeEach(() => (folder = fs.mkdtempSync(path.join(allowed, 'case-'))));

const at = (name) => path.join(folder, name);
function write(name, text = name) {
  fs.mkdirSync(path.dirname(at(name)), { recursive: true });
  fs.writeFileSync(at(name), text);
}
const watch = (config = {}) =>
  deployListener(platform, 'file', { watchPath: folder, settleSeconds: 0, pollIntervalSeconds: 600, ...config });
const changesOf = (output) => output?.triggeredFiles.map((file) => `${file.changeType} ${file.relativePath}`) ?? null;
const namesOf = (output) => output.files.map(({ relativePath }) => relativePath);
const digest = (algorithm, text) => createHash(algorithm).update(text).digest('hex');

describe('checking changes', () => {
  it('reports each creation, modification and deletion once', async () => {
    write('a.csv');
    write('b.csv');
    const { poll } = await watch({ operation: 'Check Changes' });
    expect(changesOf(await poll())).toEqual(['created a.csv', 'created b.csv']);
    expect(await poll()).toBeNull();
    write('a.csv', 'now longer');
    write('señal-表.csv', '1');
    fs.rmSync(at('b.csv'));
    const times = { modifiedAt: expect.any(String), changedAt: expect.any(String) };
    const file = (name, size, changeType) => ({ name, path: at(name), relativePath: name, size, changeType, ...times });
    const [modified, created, deleted] = [
      file('a.csv', 10, 'modified'),
      file('señal-表.csv', 1, 'created'),
      file('b.csv', 5, 'deleted'),
    ];
    expect(await poll()).toEqual({
      hasChanges: true,
      triggeredFiles: [modified, created, deleted],
      changes: { created: [created], modified: [modified], deleted: [deleted] },
      currentState: { [modified.path]: { size: 10, ...times }, [created.path]: { size: 1, ...times } },
    });
    expect(await poll()).toBeNull();
  });

  it('starts a run only for the chosen kind of change', async () => {
    write('a');
    const { poll } = await watch({ triggerOn: 'File Deleted' });
    expect(await poll()).toBeNull();
    fs.renameSync(at('a'), at('b'));
    expect(changesOf(await poll())).toEqual(['deleted a']);
  });

  it('reports a file that is written in three parts once, with its full size', async () => {
    const { poll, outputs } = await watch({ settleSeconds: 1, pollIntervalSeconds: 1 });
    write('slow', 'one');
    const polled = poll();
    for (const part of ['two', 'three']) await sleep(200).then(() => fs.appendFileSync(at('slow'), part));
    expect((await polled).triggeredFiles).toMatchObject([{ changeType: 'created', size: 11 }]);
    expect(await poll()).toBeNull();
    expect(await outputs()).toHaveLength(1);
  });

  it('is not held up by a file that keeps growing', async () => {
    write('done');
    write('log');
    const { poll } = await watch({ settleSeconds: 0.1 });
    const writer = setInterval(() => fs.appendFileSync(at('log'), 'x'), 5);
    expect(changesOf(await poll().finally(() => clearInterval(writer)))).toEqual(['created done']);
    expect(changesOf(await poll())).toEqual(['created log']);
  });

  it('goes by the hash when it has an algorithm', async () => {
    write('a', 'same size 1');
    fs.utimesSync(at('a'), 1000, 1000);
    const { poll } = await watch({ algorithm: 'SHA256' });
    expect((await poll()).triggeredFiles).toMatchObject([{ hash: digest('sha256', 'same size 1') }]);
    write('a', 'same size 2');
    fs.utimesSync(at('a'), 1000, 1000);
    expect(changesOf(await poll())).toEqual(['modified a']);
    fs.utimesSync(at('a'), 2000, 2000);
    expect(await poll()).toBeNull();
  });

  it('follows one file through its deletion and return', async () => {
    write('app.conf');
    const { poll } = await watch({ watchPath: at('app.conf') });
    const kind = async () => (await poll())?.triggeredFiles[0].changeType ?? null;
    expect(await kind()).toBe('created');
    fs.rmSync(at('app.conf'));
    expect([await kind(), await kind()]).toEqual(['deleted', null]);
    write('app.conf');
    expect(await kind()).toBe('created');
  });

  it('takes a lost folder for a fault, and not for deletions', async () => {
    write('a');
    const { poll, expectHealth } = await watch();
    await poll();
    fs.renameSync(folder, `${folder}-away`);
    await expect(poll()).rejects.toThrow('does not exist');
    await expectHealth('failing', /does not exist/);
    fs.renameSync(`${folder}-away`, folder);
    expect(await poll()).toBeNull();
  });

  it('splits many changes among runs', async () => {
    for (let count = 0; count < 1001; count++) write(`file-${count}`);
    const { outputs } = await watch({ pollIntervalSeconds: 1 });
    await eventually(async () =>
      expect((await outputs()).map((each) => each.triggeredFiles.length)).toEqual([1000, 1]),
    );
  });
});

describe('the other operations', () => {
  it.each([
    [{}, ['a.csv', 'b.txt']],
    [{ pattern: '*.csv' }, ['a.csv']],
    [{ pattern: '*.csv', recursive: true }, ['a.csv', 'in/c.csv', 'in/deep/d.csv']],
    [{ pattern: 'in/*.{csv,txt}' }, ['in/c.csv']],
    [{ pattern: '**/d.csv' }, ['in/deep/d.csv']],
    [{ pattern: '.*' }, ['.hidden']],
  ])('lists the files for %j, as a setting and as an input', async (inputs, names) => {
    for (const name of ['a.csv', 'b.txt', '.hidden', 'in/c.csv', 'in/deep/d.csv']) write(name);
    expect(namesOf(await (await watch({ operation: 'List Files', ...inputs })).poll())).toEqual(names);
    expect(namesOf(await (await watch({ operation: 'list-files' })).poll(inputs))).toEqual(names);
  });

  it('describes a file', async () => {
    write('a.txt', 'four');
    fs.utimesSync(at('a.txt'), 0, 86_400);
    expect(await (await watch({ operation: 'get_file_info', watchPath: at('a.txt') })).poll()).toEqual({
      ...{ name: 'a.txt', path: at('a.txt'), size: 4, isDirectory: false, modifiedAt: '1970-01-02T00:00:00.000Z' },
      ...{ createdAt: expect.any(String), changedAt: expect.any(String) },
    });
  });

  it('hashes a file in four ways', async () => {
    write('a.txt');
    const { poll } = await watch({ operation: 'Get File Hash' });
    for (const algorithm of ['md5', 'sha1', 'sha256', 'sha512']) {
      expect(await poll({ filePath: 'a.txt', algorithm })).toMatchObject({
        algorithm,
        hash: digest(algorithm, 'a.txt'),
      });
    }
    await expect(poll()).rejects.toMatchObject({ code: 'InvalidInput', details: [{ field: 'input.filePath' }] });
    await expect(poll({ algorithm: 'crc' })).rejects.toMatchObject({ details: [{ field: 'input.algorithm' }] });
  });

  it('takes a snapshot, with which a later poll can compare', async () => {
    write('old');
    const { currentState: previousState } = await (await watch({ operation: 'Watch Directory' })).poll();
    write('new');
    const { poll } = await watch();
    expect(changesOf(await poll({ previousState }))).toEqual(['created new']);
    expect(changesOf(await poll())).toEqual(['created new', 'created old']);
    expect(changesOf(await (await watch({ previousState })).poll())).toEqual(['created new']);
  });

  it('remembers what it reported under another pattern', async () => {
    write('a.csv');
    write('b.txt');
    const { poll } = await watch();
    expect(changesOf(await poll({ pattern: '*.csv' }))).toEqual(['created a.csv']);
    expect(changesOf(await poll({ pattern: '*.txt' }))).toEqual(['created b.txt']);
    expect(await poll()).toBeNull();
  });

  it('starts a run by itself only for a new result', async () => {
    write('a');
    const { outputs, health } = await watch({ operation: 'list_files', pollIntervalSeconds: 1 });
    await eventually(async () => expect(await outputs()).toHaveLength(1));
    const first = Date.parse((await health()).lastSuccessAt);
    await eventually(async () => expect(Date.parse((await health()).lastSuccessAt)).toBeGreaterThan(first + 500));
    write('b');
    await eventually(async () => expect((await outputs()).map(namesOf)).toEqual([['a'], ['a', 'b']]));
  });
});

describe('the allowed folders', () => {
  const OUTSIDE = /outside the allowed folders/;

  it('refuses a path that leads out of them', async () => {
    fs.symlinkSync(closed, at('door'));
    for (const watchPath of [closed, `${folder}/../../closed`, at('door')]) {
      const { poll, expectHealth } = await watch({ watchPath });
      await expect(poll()).rejects.toThrow(OUTSIDE);
      await expectHealth('failing', OUTSIDE);
    }
  });

  it("refuses such an input, and does not hold it against the trigger's health", async () => {
    fs.symlinkSync(closed, at('door'));
    const { poll, health } = await watch({ operation: 'get_file_hash' });
    for (const input of [
      { filePath: 'door/private.txt' },
      { filePath: '../../closed/private.txt' },
      { watchPath: closed },
    ]) {
      await expect(poll(input)).rejects.toMatchObject({
        code: 'InvalidInput',
        message: expect.stringMatching(OUTSIDE),
      });
    }
    expect((await health()).lastError).toBeNull();
  });

  it('steps over links that lead out, loops and pipes, and says so once', async () => {
    write('real');
    fs.symlinkSync(at('real'), at('inside'));
    fs.symlinkSync(path.join(closed, 'private.txt'), at('outside'));
    fs.symlinkSync(folder, at('loop'));
    execFileSync('mkfifo', [at('pipe')]);
    const { id, poll, expectHealth } = await watch({ recursive: true, algorithm: 'md5' });
    expect([changesOf(await poll()), await poll()]).toEqual([['created inside', 'created real'], null]);
    await expectHealth('healthy', OUTSIDE);
    expect(await platform.deliveries(id, { outcome: 'refused' })).toHaveLength(1);
    await expect((await watch({ operation: 'get_file_hash', filePath: 'pipe' })).poll()).rejects.toThrow('not a file');
  });
});
