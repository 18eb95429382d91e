import { partsOf } from '@warren/runtime';
import { approvals } from './approvals/index.ts';
import { errors } from './errors/index.ts';
import { listeners } from './listeners/index.ts';
import { retention } from './retention/index.ts';
import { visitors } from './visitors/index.ts';

export const fromFeatures = partsOf([visitors, listeners, errors, approvals, retention]);
