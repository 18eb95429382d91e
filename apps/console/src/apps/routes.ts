import type { RouteObject } from 'react-router';
import { paths } from '../shell/paths.ts';
import { screen } from '../shell/screen.ts';

export const appRoutes: RouteObject[] = [
  screen(paths.apps, async () => (await import('./apps-screen.tsx')).AppsScreen),
  screen(`${paths.apps}/deploy`, async () => (await import('./deploy/deploy-screen.tsx')).DeployScreen),
  screen(`${paths.apps}/:id`, async () => (await import('./app-screen.tsx')).AppScreen),
];
