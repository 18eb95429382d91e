import { screen } from '../shell/screen.ts';

export const homeRoutes = [screen('/', async () => (await import('./home-screen.tsx')).HomeScreen)];
