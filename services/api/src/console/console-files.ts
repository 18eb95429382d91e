import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';

const BUILD = path.join(createRequire(import.meta.url).resolve('@warren/console/package.json'), '../dist');

const MEDIA_TYPES = new Map([
  ['js', 'text/javascript; charset=utf-8'],
  ['css', 'text/css; charset=utf-8'],
  ['svg', 'image/svg+xml'],
  ['woff2', 'font/woff2'],
]);
const ASSET_NAME = /^[\w-][\w.-]{0,200}\.(\w+)$/;

/** Best first. The build compresses each text in both ways. */
const SUFFIXES = { br: '.br', gzip: '.gz', identity: '' };

export interface Asset {
  bytes: Buffer;
  mediaType: string;
  encoding: string;
}

async function readBuilt(...segments: string[]): Promise<Buffer | undefined> {
  try {
    return await readFile(path.join(BUILD, ...segments));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

export const readPage = async (): Promise<string | undefined> => (await readBuilt('index.html'))?.toString();

export async function readAsset(name: string, acceptEncoding = ''): Promise<Asset | undefined> {
  const mediaType = MEDIA_TYPES.get(ASSET_NAME.exec(name)?.[1] ?? '');
  if (!mediaType) return undefined;
  const offers = acceptEncoding.toLowerCase().replaceAll(' ', '').split(',');
  const accepted = offers.filter((offer) => !/;q=0(\.0*)?$/.test(offer)).map((offer) => offer.split(';')[0]);
  for (const [encoding, suffix] of Object.entries(SUFFIXES)) {
    const bytes = (suffix === '' || accepted.includes(encoding)) && (await readBuilt('assets', name + suffix));
    if (bytes) return { bytes, mediaType, encoding };
  }
  return undefined;
}
