import { BLOBS_PATH, idSchema, serviceNames } from '@warren/contracts';
import { z } from 'zod';

export const placeSchema = z.enum(['s3', 'folder', ...serviceNames]);
const referenceSchema = z.object({ place: placeSchema, id: idSchema });

/** A blob's URL says where it was written, so it is found there whatever is configured later. */
export type Reference = z.infer<typeof referenceSchema>;
/** A service's name stands for its own schema. */
export type Place = Reference['place'];

// Not anchored at the root, because the public address may have a path of its own.
const REFERENCE_PATH = new RegExp(`${BLOBS_PATH}/(?<place>[a-z\\d-]+)_(?<id>[\\da-f-]+)$`);

export const pathOf = ({ place, id }: Reference): string => `${BLOBS_PATH}/${place}_${id}`;

/** Takes a URL of any origin, or a path alone. */
export function referenceIn(url: string): Reference | undefined {
  const path = URL.parse(url, 'http://any.invalid')?.pathname ?? '';
  return referenceSchema.safeParse(REFERENCE_PATH.exec(path)?.groups).data;
}

/** Whether it has the form of a blob's URL. That blob need not exist. */
export const isBlobUrl = (url: string): boolean => referenceIn(url) !== undefined;
