import { createHash } from 'node:crypto';

const STEM_LENGTH = 50;
// Lower case only, because some file systems take `A` and `a` for one name.
const PLAIN = new RegExp(`^[a-z0-9][a-z0-9_-]{0,${STEM_LENGTH - 1}}$`);
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/**
 * A file name that is safe on every system, and depends on the workflow's name alone, so that each export writes the
 * same file. A name that had to be changed gets its hash after a `~`, which no plain name contains.
 */
export function fileNameOf(name: string): string {
  if (PLAIN.test(name) && !WINDOWS_DEVICE.test(name)) return `${name}.yaml`;
  const words = name
    .toLowerCase()
    .normalize('NFC')
    .match(/[\p{L}\p{N}]+/gu) ?? ['workflow'];
  const stem = Array.from(words.join('-')).slice(0, STEM_LENGTH).join('');
  return `${stem}~${createHash('sha256').update(name).digest('hex').slice(0, 12)}.yaml`;
}
