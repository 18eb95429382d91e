import type { Feature } from '@warren/runtime';
import { Cluster } from './cluster.ts';
import { Connector } from './connector.ts';
import { Reconciling } from './reconciling.ts';

export { Cluster, type LogLine, type Pod } from './cluster.ts';
export { COMPONENT_LABEL, kinds } from './kinds.ts';
export { isPodReady, podProblem, type PodProblem } from './pod-problem.ts';
export { type Component, Reconciling } from './reconciling.ts';
export { secretObject } from './secret-object.ts';

export const cluster: Feature = { providers: [Cluster, Connector, Reconciling] };
