import type { KubernetesObject } from '@kubernetes/client-node';
import type { Kind, NamedObject, Namespace, Selector } from './objects.ts';

const REQUEST_TIMEOUT_MS = 10_000;
/** Gone already, or replaced by another of its name. */
const NO_LONGER_THERE = [404, 409];
/** A container that has not started, or a pod that is gone. */
const NO_LOGS = [400, 404];
const LOG_BYTES = 4 * 1024 * 1024;

const selectorText = (wanted: Record<string, string> | undefined) =>
  wanted &&
  Object.entries(wanted)
    .map((pair) => pair.join('='))
    .join(',');

/** Reaches the pod's own cluster as its service account. It never reads a kubeconfig file. */
export async function connectFromPod(namespace: string, stopping: AbortSignal): Promise<Namespace> {
  // On demand: the client takes a while to load, and only a pod needs it.
  const k8s = await import('@kubernetes/client-node');
  const config = new k8s.KubeConfig();
  config.loadFromCluster();
  const configuration = k8s.createConfiguration({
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
  });
  const api = new k8s.KubernetesObjectApi(configuration);
  const core = new k8s.CoreV1Api(configuration);
  const ignoring = (codes: number[]) => (error: unknown) => {
    if (error instanceof k8s.ApiException && codes.includes(error.code)) return undefined;
    throw error;
  };
  const here = (object: NamedObject) => ({ ...object, metadata: { ...object.metadata, namespace } });
  return {
    read: <Found extends KubernetesObject>(kind: Kind, name: string) =>
      api.read<Found>({ ...kind, metadata: { name, namespace } }),
    async list<Found extends KubernetesObject>({ apiVersion, kind }: Kind, { labels, fields }: Selector = {}) {
      const selectors = [selectorText(fields), selectorText(labels)] as const;
      const { items } = await api.list<Found & NamedObject>(
        apiVersion,
        kind,
        namespace,
        undefined,
        undefined,
        undefined,
        ...selectors,
      );
      return items.map((item) => ({ ...item, apiVersion, kind }));
    },
    async logs(name, query) {
      const request = { name, namespace, ...query, timestamps: true, limitBytes: LOG_BYTES };
      return (await core.readNamespacedPodLog(request).catch(ignoring(NO_LOGS))) ?? '';
    },
    apply: (object, manager) =>
      api.patch(here(object), undefined, undefined, manager, true, k8s.PatchStrategy.ServerSideApply),
    async remove(object) {
      const options = { preconditions: { uid: object.metadata.uid }, propagationPolicy: 'Background' };
      await api
        .delete(here(object), undefined, undefined, undefined, undefined, undefined, options)
        .catch(ignoring(NO_LONGER_THERE));
    },
  };
}
