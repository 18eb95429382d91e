export type { V1ConfigMap, V1CronJob, V1PodTemplateSpec } from '@kubernetes/client-node';
export { type Kind, MANAGED_BY, type NamedObject, type Namespace, type Owner } from './objects.ts';
export { connectFromPod } from './own-namespace.ts';
export { Reconciler } from './reconciler.ts';
