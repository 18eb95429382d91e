import { partsOf } from '@warren/runtime';
import { addons } from './addons/index.ts';
import { apps } from './apps/index.ts';
import { cluster } from './cluster/index.ts';
import { oidc } from './oidc/index.ts';
import { sessions } from './sessions/index.ts';
import { workers } from './workers/index.ts';

export const fromFeatures = partsOf([sessions, oidc, cluster, addons, apps, workers]);
