import type { Feature } from '../feature.ts';

export const listeners: Feature = {};
