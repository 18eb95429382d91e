import type { Feature } from '@warren/runtime';

export const usage: Feature = {};
