import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { createBrotliDecompress, createUnzip, createZstdDecompress } from 'node:zlib';
import { attributes, Html, markup } from '@warren/runtime';
import { basePathOf } from '../sessions/addresses.ts';
import { PAGE_SCRIPT_PATH, PAGE_SCRIPT_VERSION } from './page-script.ts';
import { TagEditor } from './tag-editor.ts';
import { intoApp, isUnder, type Visit } from './visit.ts';

type Place = Pick<Visit, 'origin' | 'prefix' | 'root'>;

const DECODERS = new Map<string, () => Duplex>([
  ['gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
  ['zstd', createZstdDecompress],
]);

const HOLDS_ADDRESS = /^(?:src|href|xlink:href|action|formaction|poster)$/;
const HOLDS_CANDIDATES = /^(?:image)?srcset$/;
/** An address, which may hold commas, and the size that may follow it. */
const CANDIDATE = /([^\s,]\S*)((?<!,)\s[^,]*)?/g;

function rewrittenAddress(address: string, place: Place): string {
  if (/^\/(?![/\\])/.test(address)) return intoApp(address, place);
  // STRONGLY_URL may have another name of this host. Without the host, the grant can go to no other.
  const path = /^https?:\/\/[^/?#\\]+(\/.*)$/s.exec(address)?.[1] ?? '';
  return isUnder(path, place.prefix) ? intoApp(path, place) : address;
}

function rewrittenValue(name: string, value: string, place: Place): string {
  if (HOLDS_ADDRESS.test(name)) return rewrittenAddress(value, place);
  if (!HOLDS_CANDIDATES.test(name)) return value;
  return value.replace(
    CANDIDATE,
    (_, address: string, size?: string) => rewrittenAddress(address, place) + (size ?? ''),
  );
}

function pageRewriter(place: Place, policy: string): Duplex {
  const { origin, prefix, root } = place;
  const nonce = /'nonce-([\w+/=-]+)'/.exec(policy)?.[1];
  const src = `${basePathOf(origin)}${PAGE_SCRIPT_PATH}?v=${PAGE_SCRIPT_VERSION}`;
  let script = markup`<script${attributes({ src, nonce, 'data-prefix': prefix, 'data-root': root })}></script>`.text;
  // Nothing else can give the grant to an `import`. The longer key keeps an address from getting it twice.
  const imports = new Html(JSON.stringify({ imports: { [`${prefix}/`]: `${root}/`, [`${root}/`]: `${root}/` } }));
  const canMap = root !== prefix && (nonce !== undefined || !/(?:script|default)-src/i.test(policy));
  let importMap = canMap ? markup`<script type="importmap"${attributes({ nonce })}>${imports}</script>`.text : '';

  return new TagEditor((tag) => {
    for (const attribute of tag.attributes) attribute.value = rewrittenValue(attribute.name, attribute.value, place);
    const kind = tag.attributes.find(({ name }) => name === (tag.name === 'link' ? 'rel' : 'type'))?.value;
    // Some browsers take only one map, so a page's own leads, and ours comes as late as it can.
    if (kind === 'importmap') importMap = '';
    let inserted = '';
    if (tag.name !== 'html' && tag.name !== 'head') [inserted, script] = [script, ''];
    if (tag.name === 'body' || kind === 'module' || kind === 'modulepreload') {
      [inserted, importMap] = [inserted + importMap, ''];
    }
    return inserted;
  });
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
  return decoder ? [decoder(), rewriter] : [rewriter];
}
