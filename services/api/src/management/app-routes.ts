import type { Route } from './route.ts';

export const appRoutesByTag: Record<string, Route[]> = {};
