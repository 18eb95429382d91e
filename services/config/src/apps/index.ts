import type { Feature } from '@warren/runtime';

export const apps: Feature = {};
