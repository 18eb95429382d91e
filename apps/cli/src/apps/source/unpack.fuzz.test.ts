import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { byteMutationsOf, fuzz } from '@warren/testing/fuzz';
import fc from 'fast-check';
import { create, WriteEntry } from 'tar';
import yazl from 'yazl';
import { Failure } from '../../failure.ts';
import { unpack } from './unpack.ts';

const mtime = new Date('2027-01-01T00:00:00Z');

async function samples() {
  const entries = [
    new WriteEntry({ path: 'app/a.txt', mtime }, 'text'),
    new WriteEntry({ path: 'app/b', mtime, type: 'SymbolicLink', linkpath: 'a.txt' }),
  ];
  const tar = await buffer(create({}, entries));
  const zip = new yazl.ZipFile();
  zip.addBuffer(Buffer.from('text'), 'app/a.txt', { mtime });
  zip.addBuffer(Buffer.from('a.txt'), 'app/b', { mtime, mode: 0o120777, compress: false });
  zip.end();
  return [tar, gzipSync(tar), await buffer(zip.outputStream)];
}

it('unpacks any damaged archive inside its folder, or says why not', async () => {
  const archives = await samples();
  const overwritten = fc
    .tuple(fc.constantFrom(...archives), fc.nat(9999), fc.nat(255))
    .map(([bytes, at, value]) => Buffer.from(bytes.with(at % bytes.length, value)));
  await fuzz(
    fc.oneof(byteMutationsOf(archives), overwritten),
    async (bytes) => {
      const scratch = mkdtempSync(path.join(tmpdir(), 'warren-fuzz-'));
      try {
        const [archive, target] = [path.join(scratch, 'archive'), path.join(scratch, 'target')];
        mkdirSync(target);
        writeFileSync(archive, bytes);
        const refusal = await unpack(archive, target).then(
          () => undefined,
          (error) => error,
        );
        expect(refusal === undefined || refusal instanceof Failure).toBe(true);
        expect(refusal?.message ?? '').not.toMatch(/is not a function|Cannot read prop|undefined/);
        expect(readdirSync(scratch).sort()).toEqual(['archive', 'target']);
      } finally {
        rmSync(scratch, { recursive: true });
      }
    },
    100,
  );
});
