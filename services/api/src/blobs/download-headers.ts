import type { OutgoingHttpHeaders } from 'node:http';
import type { OpenBlob } from '@warren/blobs';

const percentEncoded = (character: string) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;

/** RFC 6266, with a name that no client can take for a path. */
function attachment(filename: string): string {
  const name = filename.replace(/[/\\]|\p{Bidi_Control}/gu, '_').replace(/^\.+/, '_');
  const plain = name.replace(/[^\w .,()+=@-]/gu, '_');
  const encoded = encodeURIComponent(name).replace(/['()*]/g, percentEncoded);
  return `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`;
}

/** A stranger may have sent the blob, and it comes from the console's address, so it must never run as a page. */
export const downloadHeaders = ({ filename, contentType, size }: OpenBlob): OutgoingHttpHeaders => ({
  'content-type': contentType,
  'content-length': size,
  'content-disposition': attachment(filename),
  'content-security-policy': "sandbox; default-src 'none'",
  'x-content-type-options': 'nosniff',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
});
