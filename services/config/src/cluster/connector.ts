import { connectFromPod, type Namespace } from '@warren/kube';

/** How config reaches the apps namespace. A provider of its own, so that a test can put a namespace in its place. */
export class Connector {
  connect(namespace: string, stopping: AbortSignal): Promise<Namespace> {
    return connectFromPod(namespace, stopping);
  }
}
