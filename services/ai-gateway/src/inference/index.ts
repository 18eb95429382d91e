import type { Feature } from '@warren/runtime';

export const inference: Feature = {};
