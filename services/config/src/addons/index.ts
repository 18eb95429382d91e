import type { Feature } from '@warren/runtime';

export const addons: Feature = {};
