import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { entries } from 'tar';
import yauzl from 'yauzl';
import { codeOf, Failure } from '../../failure.ts';

/** Each reader refuses content that is longer than its `size`. */
export type ArchiveEntry = { path: string; size: number } & (
  | { type: 'file'; isExecutable: boolean; content: AsyncIterable<Uint8Array> }
  | { type: 'symlink' | 'hardlink'; target: string }
  | { type: 'folder' }
  | { type: 'special' }
);

const [TYPE_BITS, SYMLINK_TYPE, EXECUTE_BITS] = [0o170000, 0o120000, 0o111];
const LONGEST_TARGET = 4096;

/** `unrecognised` is what to say of a file that is no tar archive at all. */
export async function* tarEntries(file: string, unrecognised: string): AsyncGenerator<ArchiveEntry> {
  let isRecognised = false;
  try {
    for await (const entry of entries(createReadStream(file), { strict: true })) {
      isRecognised = true;
      const { path, size, type, mode = 0, linkpath: target = '' } = entry;
      if (['File', 'OldFile', 'ContiguousFile'].includes(type)) {
        yield { path, size, type: 'file', isExecutable: (mode & EXECUTE_BITS) !== 0, content: entry.body };
      } else if (type === 'SymbolicLink' || type === 'Link') {
        yield { path, size, type: type === 'Link' ? 'hardlink' : 'symlink', target };
      } else {
        yield { path, size, type: type === 'Directory' ? 'folder' : 'special' };
      }
    }
  } catch (cause) {
    if (isRecognised || !['TAR_ENTRY_INVALID', 'TAR_BAD_ARCHIVE'].includes(codeOf(cause) ?? '')) throw cause;
    throw new Failure(unrecognised, { cause });
  }
}

/** yauzl leaves the checksum to its caller. */
async function* checkedContent(zip: yauzl.ZipFile, entry: yauzl.Entry): AsyncGenerator<Uint8Array> {
  let sum = 0;
  for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
    sum = crc32(chunk, sum);
    yield chunk;
  }
  if (sum !== entry.crc32) throw new Error(`${entry.fileName} is damaged`);
}

async function* zipEntries(file: string): AsyncGenerator<ArchiveEntry> {
  const zip = await yauzl.openPromise(file);
  for await (const entry of zip.eachEntry()) {
    // macOS writes UTF-8 without saying so, and PowerShell writes backslashes.
    const path = isUtf8(entry.fileNameRaw) ? entry.fileNameRaw.toString().replaceAll('\\', '/') : entry.fileName;
    const [size, mode] = [entry.uncompressedSize, entry.externalFileAttributes >>> 16];
    if (entry.isEncrypted()) throw new Error(`${path} is encrypted`);
    const content = checkedContent(zip, entry);
    if (path.endsWith('/')) yield { path, size, type: 'folder' };
    else if ((mode & TYPE_BITS) !== SYMLINK_TYPE) {
      yield { path, size, type: 'file', isExecutable: (mode & EXECUTE_BITS) !== 0, content };
    } else if (size > LONGEST_TARGET) yield { path, size, type: 'special' };
    else yield { path, size, type: 'symlink', target: await text(content) };
  }
}

/** Goes by the content, whatever the file is called. */
export async function entriesOf(file: string): Promise<AsyncIterable<ArchiveEntry>> {
  await using handle = await open(file);
  const { buffer: start } = await handle.read(Buffer.alloc(4), 0, 4);
  if (['PK\x03\x04', 'PK\x05\x06'].includes(start.toString('latin1'))) return zipEntries(file);
  return tarEntries(file, 'it is not a folder, nor a tar, tar.gz or zip archive with files in it');
}
