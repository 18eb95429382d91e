export type {
  CoreV1Event,
  KubernetesObject,
  V1ConfigMap,
  V1Container,
  V1ContainerStatus,
  V1CronJob,
  V1Deployment,
  V1EnvVar,
  V1PersistentVolumeClaim,
  V1Pod,
  V1PodSpec,
  V1PodTemplateSpec,
  V1Secret,
  V1Service,
  V1StatefulSet,
} from '@kubernetes/client-node';
export {
  type Kind,
  type Labels,
  type LogQuery,
  MANAGED_BY,
  type NamedObject,
  type Namespace,
  type Owner,
  type Selector,
} from './objects.ts';
export { connectFromPod } from './own-namespace.ts';
export { Reconciler } from './reconciler.ts';
