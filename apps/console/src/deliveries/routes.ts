import type { RouteObject } from 'react-router';

export const deliveryRoutes: RouteObject[] = [];
