import type { KubernetesObject } from '@kubernetes/client-node';
import type { Kind, NamedObject, Namespace } from './objects.ts';

const REQUEST_TIMEOUT_MS = 10_000;
/** Gone already, or replaced by another of its name. */
const NO_LONGER_THERE = new Set([404, 409]);

/** Reaches the pod's own cluster as its service account. It never reads a kubeconfig file. */
export async function connectFromPod(namespace: string, stopping: AbortSignal): Promise<Namespace> {
  // On demand: the client takes a while to load, and only a pod needs it.
  const k8s = await import('@kubernetes/client-node');
  const config = new k8s.KubeConfig();
  config.loadFromCluster();
  const api = new k8s.KubernetesObjectApi(
    k8s.createConfiguration({
      baseServer: new k8s.ServerConfiguration(config.getCurrentCluster()?.server ?? '', {}),
      authMethods: { default: config },
      // The client has no time limit of its own.
      promiseMiddleware: [
        {
          pre(request) {
            request.setSignal(AbortSignal.any([stopping, AbortSignal.timeout(REQUEST_TIMEOUT_MS)]));
            return Promise.resolve(request);
          },
          post: (response) => Promise.resolve(response),
        },
      ],
    }),
  );
  const here = (object: NamedObject) => ({ ...object, metadata: { ...object.metadata, namespace } });
  return {
    read: <Found extends KubernetesObject>(kind: Kind, name: string) =>
      api.read<Found>({ ...kind, metadata: { name, namespace } }),
    async list({ apiVersion, kind }) {
      const { items } = await api.list<NamedObject>(apiVersion, kind, namespace);
      return items.map((item) => ({ ...item, apiVersion, kind }));
    },
    apply: (object, manager) =>
      api.patch(here(object), undefined, undefined, manager, true, k8s.PatchStrategy.ServerSideApply),
    async remove(object) {
      const options = { preconditions: { uid: object.metadata.uid }, propagationPolicy: 'Background' };
      await api
        .delete(here(object), undefined, undefined, undefined, undefined, undefined, options)
        .catch((error: unknown) => {
          if (!(error instanceof k8s.ApiException && NO_LONGER_THERE.has(error.code))) throw error;
        });
    },
  };
}
