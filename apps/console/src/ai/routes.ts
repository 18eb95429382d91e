import type { RouteObject } from 'react-router';

export const aiRoutes: RouteObject[] = [];
