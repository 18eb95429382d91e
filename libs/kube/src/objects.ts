import type { KubernetesObject, V1OwnerReference } from '@kubernetes/client-node';

export const MANAGED_BY = { 'app.kubernetes.io/managed-by': 'warren' };

export interface Kind {
  apiVersion: string;
  kind: string;
}

export type NamedObject = KubernetesObject & Kind & { metadata: { name: string } };

/** The object that the reconciled ones belong to. When it is deleted, Kubernetes deletes them. */
export type Owner = Pick<V1OwnerReference, 'apiVersion' | 'kind' | 'name' | 'uid'>;

/** One namespace of a cluster. */
export interface Namespace {
  read<Found extends KubernetesObject>(kind: Kind, name: string): Promise<Found>;
  list(kind: Kind): Promise<NamedObject[]>;
  /** Server-side apply, which takes back any field that someone else has changed. */
  apply(object: NamedObject, fieldManager: string): Promise<NamedObject>;
  /** Deletes this very object, and no later one of its name. */
  remove(object: NamedObject): Promise<void>;
}
