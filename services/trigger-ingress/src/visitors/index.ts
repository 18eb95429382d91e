import type { Feature } from '../feature.ts';

export const visitors: Feature = {};
