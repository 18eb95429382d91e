import type { KubernetesObject, V1OwnerReference } from '@kubernetes/client-node';

export const MANAGED_BY = { 'app.kubernetes.io/managed-by': 'warren' };

export interface Kind {
  apiVersion: string;
  kind: string;
}

export type NamedObject = KubernetesObject & Kind & { metadata: { name: string } };

/** The object that the reconciled ones belong to. When it is deleted, Kubernetes deletes them. */
export type Owner = Pick<V1OwnerReference, 'apiVersion' | 'kind' | 'name' | 'uid'>;

export type Labels = Record<string, string>;

/** What an object must have: labels, and fields such as `involvedObject.name`. */
export interface Selector {
  labels?: Labels;
  fields?: Record<string, string>;
}

export interface LogQuery {
  container?: string;
  tailLines: number;
  /** The container before its last restart. */
  previous?: boolean;
}

/** One namespace of a cluster. */
export interface Namespace {
  read<Found extends KubernetesObject>(kind: Kind, name: string): Promise<Found>;
  list<Found extends KubernetesObject>(kind: Kind, selector?: Selector): Promise<(Found & NamedObject)[]>;
  /** What a container has printed, each line after its time and a space. Empty if it has not started. */
  logs(pod: string, query: LogQuery): Promise<string>;
  /** Server-side apply, which takes back any field that someone else has changed. */
  apply(object: NamedObject, fieldManager: string): Promise<NamedObject>;
  /** Deletes this very object, and no later one of its name. */
  remove(object: NamedObject): Promise<void>;
}
