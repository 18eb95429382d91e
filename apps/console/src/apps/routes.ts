import type { RouteObject } from 'react-router';

export const appRoutes: RouteObject[] = [];
