import { approvals } from './approvals/index.ts';
import { errors } from './errors/index.ts';
import type { Feature } from './feature.ts';
import { listeners } from './listeners/index.ts';
import { visitors } from './visitors/index.ts';

const features = [visitors, listeners, errors, approvals];

export const fromFeatures = <Item>(pick: (feature: Feature) => Item[] | undefined): Item[] =>
  features.flatMap((feature) => pick(feature) ?? []);
