import type { Feature } from '@warren/runtime';

export const catalogue: Feature = {};
