import type { Feature } from '@warren/runtime';

export const sessions: Feature = {};
