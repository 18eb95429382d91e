import { badRequest } from '../failure.ts';
import type { Image, Line } from '../provider.ts';
import type { Picture } from './conversation.ts';

const DATA_URL = /^data:(image\/[\w.+-]+)(?:;[\w-]+=[^;,]*){0,4};base64,/i;

/** The bytes of an image: those of its data URL, or else those behind its link. */
export async function imageOf({ url, param }: Picture, line: Line): Promise<Image> {
  if (/^https?:/i.test(url)) return line.fetchImage(url, param);
  const [head, mediaType] = DATA_URL.exec(url) ?? [];
  if (!head || !mediaType) throw badRequest(param, 'Must be an http(s) link, or a base64 data URL of an image.');
  return { mediaType: mediaType.toLowerCase().replace('image/jpg', 'image/jpeg'), base64: url.slice(head.length) };
}

/** Like `map`, one item at a time, so that a request with many links opens one connection. */
export const inTurn = <Item, Mapped>(items: Item[], map: (item: Item) => Promise<Mapped>) =>
  Array.fromAsync(items, (item) => map(item));
