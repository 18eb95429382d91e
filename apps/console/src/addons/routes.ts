import type { RouteObject } from 'react-router';
import { paths } from '../shell/paths.ts';
import { screen } from '../shell/screen.ts';

export const addonRoutes: RouteObject[] = [
  screen(paths.addons, async () => (await import('./addons-screen.tsx')).AddonsScreen),
  screen(`${paths.addons}/:id`, async () => (await import('./addon-screen.tsx')).AddonScreen),
];
