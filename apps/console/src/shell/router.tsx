import { createBrowserRouter } from 'react-router';
import { addonRoutes } from '../addons/routes.ts';
import { aiRoutes } from '../ai/routes.ts';
import { basePath } from '../api/page.ts';
import { appRoutes } from '../apps/routes.ts';
import { builderRoutes } from '../builder/routes.ts';
import { deliveryRoutes } from '../deliveries/routes.ts';
import { homeRoutes } from '../home/routes.ts';
import { runRoutes } from '../runs/routes.ts';
import { settingsRoutes } from '../settings/routes.ts';
import { Layout } from './layout.tsx';
import { BrokenScreen, LoadingScreen, UnknownScreen } from './stand-ins.tsx';

const basename = `${basePath}/console`;

// Any other path may be a REST trigger's, so the page that is served at the root moves under the console's own.
if (!location.pathname.startsWith(basename)) history.replaceState(null, '', basename);

const screens = [
  homeRoutes,
  builderRoutes,
  runRoutes,
  deliveryRoutes,
  aiRoutes,
  appRoutes,
  addonRoutes,
  settingsRoutes,
];

export const router = createBrowserRouter(
  [
    {
      Component: Layout,
      ErrorBoundary: BrokenScreen,
      children: [
        {
          ErrorBoundary: BrokenScreen,
          HydrateFallback: LoadingScreen,
          children: [...screens.flat(), { path: '*', Component: UnknownScreen }],
        },
      ],
    },
  ],
  { basename },
);
