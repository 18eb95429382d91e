import type { Feature } from '@warren/runtime';
import { appStream } from './app-stream.ts';
import { AppVault } from './app-vault.ts';
import { AppsController } from './apps.controller.ts';
import { DeploymentsController } from './deployments.controller.ts';
import { Drafts } from './drafts.ts';
import { Environments } from './environments.ts';
import { FilesController } from './files.controller.ts';
import { LocalRunsController } from './local-runs.controller.ts';
import { migration } from './migration.ts';
import { PodsController } from './pods.controller.ts';
import { AppSettings } from './settings.ts';
import { AppViews } from './views.ts';
import { appVitals } from './vitals.ts';
import { Rollouts } from './workload/rollouts.ts';

export const apps: Feature = {
  controllers: [AppsController, DeploymentsController, FilesController, LocalRunsController, PodsController],
  providers: [AppSettings, AppVault, AppViews, Drafts, Environments, Rollouts],
  streams: [appStream],
  tables: [appVitals],
  migrations: [migration],
};
