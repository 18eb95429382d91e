import type { BlobLabel } from '@warren/contracts';

const LONGEST_NAME = 255;
const MEDIA_TYPE = /^(?=.{1,255}$)[\w!#$&^.+-]+\/[\w!#$&^.+-]+(?: *;[ -~]*)?$/;

/** Senders choose both. What comes out fits a database column, a header and S3's metadata. */
export function labelOf({ filename = '', contentType = '' }: Partial<BlobLabel>): BlobLabel {
  const printable = filename.toWellFormed().replace(/\p{Cc}/gu, '');
  return {
    // The end is kept, since it has the extension.
    filename: Array.from(printable).slice(-LONGEST_NAME).join('') || 'file',
    contentType: MEDIA_TYPE.test(contentType) ? contentType : 'application/octet-stream',
  };
}
