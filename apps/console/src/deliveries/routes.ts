import { paths } from '../shell/paths.ts';
import { screen } from '../shell/screen.ts';

export const deliveryRoutes = [
  screen(paths.deliveries, async () => (await import('./deliveries-screen.tsx')).DeliveriesScreen),
];
