import type { IncomingMessage } from 'node:http';
import { type Duplex, Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip, createZstdDecompress } from 'node:zlib';
import { attributes, Html, markup } from '@warren/runtime';
import { RewritingStream } from 'parse5-html-rewriting-stream';
import { basePathOf } from '../sessions/addresses.ts';
import { PAGE_SCRIPT_PATH, PAGE_SCRIPT_VERSION } from './page-script.ts';
import { intoApp, isUnder, type Visit } from './visit.ts';

type Place = Pick<Visit, 'origin' | 'prefix' | 'root'>;

const DECODERS = new Map<string, () => Duplex>([
  ['gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
  ['zstd', createZstdDecompress],
]);

const ATTRIBUTE = /([^\s"'<>/=]+)(\s*=\s*)(?:"([^"]*)"|'([^']*)'|([^\s>]+))/g;
const HOLDS_ADDRESS = /^(?:src|href|xlink:href|action|formaction|poster)$/i;

/** Latin-1 maps each byte to one character and back, so a page in any superset of ASCII keeps its bytes. */
const bytesToText = () =>
  new Transform({
    readableObjectMode: true,
    transform: (bytes: Buffer, _encoding, done) => done(null, bytes.toString('latin1')),
  });
const textToBytes = () =>
  new Transform({
    writableObjectMode: true,
    transform: (text: string, _encoding, done) => done(null, Buffer.from(text, 'latin1')),
  });

function rewrittenAddress(address: string, place: Place): string {
  if (/^\/(?![/\\])/.test(address)) return intoApp(address, place);
  const { origin } = new URL(place.origin);
  return isUnder(address, origin + place.prefix) ? origin + intoApp(address.slice(origin.length), place) : address;
}

/** Works on the tag as it was written, so that nothing but an address changes. */
const rewrittenTag = (tag: string, place: Place) =>
  tag.replace(ATTRIBUTE, (whole, name: string, equals: string, double?: string, single?: string, bare?: string) => {
    const value = double ?? single ?? bare ?? '';
    const quote = bare === undefined ? whole.slice(-1) : '';
    const written = (text: string) => `${name}${equals}${quote}${text}${quote}`;
    if (HOLDS_ADDRESS.test(name)) return written(rewrittenAddress(value, place));
    if (!/^(?:image)?srcset$/i.test(name)) return whole;
    return written(value.replace(/(?<=^|\s|[\dwx],)[^\s,]\S*/g, (address) => rewrittenAddress(address, place)));
  });

function pageRewriter(place: Place, policy: string): Duplex {
  const { origin, prefix, root } = place;
  const nonce = /'nonce-([\w+/=-]+)'/.exec(policy)?.[1];
  const src = `${basePathOf(origin)}${PAGE_SCRIPT_PATH}?v=${PAGE_SCRIPT_VERSION}`;
  let script = markup`<script${attributes({ src, nonce, 'data-prefix': prefix, 'data-root': root })}></script>`.text;
  // Nothing else can give the grant to an `import`. The longer key keeps an address from getting it twice.
  const imports = new Html(JSON.stringify({ imports: { [`${prefix}/`]: `${root}/`, [`${root}/`]: `${root}/` } }));
  const canMap = root !== prefix && (nonce !== undefined || !/(?:script|default)-src/i.test(policy));
  let importMap = canMap ? markup`<script type="importmap"${attributes({ nonce })}>${imports}</script>`.text : '';

  const rewriter = new RewritingStream();
  rewriter.on('startTag', ({ tagName, attrs }, raw) => {
    const kind = attrs.find(({ name }) => name === (tagName === 'link' ? 'rel' : 'type'))?.value;
    // Some browsers take only one map, so a page's own leads, and ours comes as late as it can.
    if (kind === 'importmap') importMap = '';
    let inserted = '';
    if (tagName !== 'html' && tagName !== 'head') [inserted, script] = [script, ''];
    if (tagName === 'body' || kind === 'module' || kind === 'modulepreload') {
      [inserted, importMap] = [inserted + importMap, ''];
    }
    rewriter.emitRaw(inserted + rewrittenTag(raw, place));
  });
  return rewriter;
}

/** The streams that make an answer work in its sandbox. There are none unless it is a whole page of HTML. */
export function pageStages({ headers, statusCode }: IncomingMessage, place: Place): Duplex[] {
  const isPage = /^text\/html\b/i.test(headers['content-type'] ?? '');
  if (!isPage || statusCode === 206 || /^attachment/i.test(headers['content-disposition'] ?? '')) return [];
  // The app was asked not to compress, but some do so regardless.
  const encoding = headers['content-encoding']?.toLowerCase() ?? 'identity';
  const decoder = DECODERS.get(encoding);
  if (!decoder && encoding !== 'identity') return [];
  const rewriter = pageRewriter(place, String(headers['content-security-policy'] ?? ''));
  return [...(decoder ? [decoder()] : []), bytesToText(), rewriter, textToBytes()];
}
