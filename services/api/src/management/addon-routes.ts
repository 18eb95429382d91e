import type { Route } from './route.ts';

export const addonRoutesByTag: Record<string, Route[]> = {};
