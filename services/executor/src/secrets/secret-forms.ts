import { unescape } from 'node:querystring';

/** A piece of a URL that is shorter than this is more likely a word than a credential. */
export const SHORTEST_URL_PIECE = 8;

const lowerHex = (encoded: string) => encoded.replace(/%[0-9A-F]{2}/g, (escape) => escape.toLowerCase());
const formEncoded = (text: string) => new URLSearchParams({ _: text }).toString().slice(2);
const jsonEscaped = (text: string) => JSON.stringify(text).slice(1, -1);
const strictlyEncoded = (text: string) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
const htmlEscaped = (text: string) =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');

/** The base64 characters that depend on `text` alone when it starts `offset` bytes into a group of three. */
function base64Within(text: string, offset: number): string {
  const bytes = Buffer.concat([Buffer.alloc(offset), Buffer.from(text)]);
  return bytes.toString('base64').slice(Math.ceil((offset * 4) / 3), Math.floor((bytes.length * 4) / 3));
}

// Stored runs name these forms, so a name keeps its meaning for good.
const encodings: Record<string, (text: string) => string> = {
  plain: (text) => text,
  trimmed: (text) => text.trim(),
  lower: (text) => text.toLowerCase(),
  upper: (text) => text.toUpperCase(),
  component: encodeURIComponent,
  componentLower: (text) => lowerHex(encodeURIComponent(text)),
  componentPlus: (text) => encodeURIComponent(text).replaceAll('%20', '+'),
  componentStrict: strictlyEncoded,
  componentTwice: (text) => encodeURIComponent(encodeURIComponent(text)),
  uri: encodeURI,
  inPath: (text) => Object.assign(new URL('http://host'), { pathname: `/${text}` }).pathname.slice(1),
  inQuery: (text) => Object.assign(new URL('http://host'), { search: `?${text}` }).search.slice(1),
  form: formEncoded,
  json: jsonEscaped,
  jsonSlash: (text) => jsonEscaped(text).replaceAll('/', '\\/'),
  html: htmlEscaped,
  latin1: (text) => Buffer.from(text).toString('latin1'),
  hex: (text) => Buffer.from(text).toString('hex'),
  base64: (text) => Buffer.from(text).toString('base64'),
  base64At0: (text) => base64Within(text, 0),
  base64At1: (text) => base64Within(text, 1),
  base64At2: (text) => base64Within(text, 2),
};

/** A server that echoes a secret URL seldom echoes all of it: it sees the path, the query and the password apart. */
function piecesOf(secret: string): [name: string, piece: string][] {
  const url = URL.parse(secret);
  if (!url?.host) return [['whole', secret]];
  const segments = url.pathname.split('/');
  // Such as `services`, which ordinary data holds too. The last segment is the usual place of a token.
  const isWord = (segment: string, at: number) =>
    at < segments.length - 1 && /^[a-z_-]+$/i.test(segment) && segment.length < 16;
  const pieces: [string, string][] = [
    ['href', url.href],
    ['target', url.pathname + url.search],
    ['path', url.pathname],
    ['query', url.search.slice(1)],
    ['login', `${url.username}:${url.password}`],
    ['password', url.password],
    ['decodedPassword', unescape(url.password)],
    ...segments.map((segment, at): [string, string] => [`segment${at}`, isWord(segment, at) ? '' : segment]),
    ...[...url.searchParams.values()].map((value, at): [string, string] => [`value${at}`, value]),
  ];
  return [['whole', secret], ...pieces.filter(([, piece]) => piece.length >= SHORTEST_URL_PIECE)];
}

/** The texts in which a secret may come back, by the name of the form. The plainest come first. */
export function formsOf(secret: string): Map<string, string> {
  return new Map(
    piecesOf(secret).flatMap(([pieceName, piece]) =>
      Object.entries(encodings).map(([name, encode]) => [`${pieceName}.${name}`, encode(piece)] as const),
    ),
  );
}
