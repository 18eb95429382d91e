import type { Provider, Type } from '@nestjs/common';
import type { Storage } from '@warren/event-store';

/** What one folder adds to its service. */
export interface Feature extends Partial<Omit<Storage, 'schema'>> {
  controllers?: Type[];
  providers?: Provider[];
}

/** One kind of part, from each of a service's features in turn. */
export const partsOf =
  (features: Feature[]) =>
  <Item>(pick: (feature: Feature) => Item[] | undefined): Item[] =>
    features.flatMap((feature) => pick(feature) ?? []);
