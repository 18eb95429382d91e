// Preloaded into a stack with `--import`. From the start after the file TEST_CLUSTER_FILE is written, the real config
// service has a namespace in memory, whose pods are all the loopback server at the port that the file holds.
import { existsSync, readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { isMainThread } from 'node:worker_threads';

const fromConfig = (file) => import(new URL(`../../../../services/config/${file}`, import.meta.url).href);

const READY = { conditions: [{ type: 'Ready', status: 'True' }] };
const UNPULLED = {
  containerStatuses: [{ name: 'app', restartCount: 0, state: { waiting: { reason: 'ImagePullBackOff' } } }],
};
const PRINTED = ['Starting', 'Listening for connections', 'GET /<b>basket</b> 200 in 12 ms'];

/** Does as Kubernetes would at once. An image with the tag `missing` cannot be pulled. */
async function rollOut(namespace, workload) {
  const { metadata, spec } = workload;
  const { labels } = spec.template.metadata;
  const isReady = !spec.template.spec.containers[0].image.endsWith(':missing');
  const earlier = await namespace.list({ kind: 'Pod' }, { labels: spec.selector.matchLabels });
  if (isReady) for (const pod of earlier) await namespace.remove(pod);
  const name = `${metadata.name}-${metadata.generation}`;
  if (spec.replicas > 0) namespace.put({ kind: 'Pod', metadata: { name, labels }, status: isReady ? READY : UNPULLED });
  namespace.printed.set(name, PRINTED.map((text, at) => `2027-03-01T09:30:0${at}Z ${text}\n`).join(''));
  const counts = {
    replicas: spec.replicas,
    updatedReplicas: spec.replicas,
    availableReplicas: isReady ? spec.replicas : 0,
  };
  return namespace.put({ ...workload, status: { observedGeneration: metadata.generation, ...counts } });
}

/** A bundle cannot be patched, so the command runs from its source, which imports each service's own build. */
function bypassBundle() {
  registerHooks({
    resolve: (specifier, context, next) => next(specifier.replace(/cli\/dist\/main\.js$/, 'cli/src/main.ts'), context),
  });
}

async function install(port) {
  bypassBundle();
  const { MemoryNamespace } = await fromConfig('src/cluster/test-support/memory-namespace.ts');
  const { Connector } = await fromConfig('dist/cluster/connector.js');
  const { Cluster } = await fromConfig('dist/cluster/cluster.js');
  const { RABBITMQ_PORTS } = await fromConfig('dist/addons/settings.js');

  class RunningNamespace extends MemoryNamespace {
    async apply(object) {
      const stored = await super.apply(object);
      return stored.spec?.template ? rollOut(this, stored) : stored;
    }
  }
  const namespace = new RunningNamespace();
  Connector.prototype.connect = async () => namespace;
  Cluster.prototype.hostOf = (service) => (service.startsWith('app-') ? `127.0.0.1:${port}` : '127.0.0.1');
  for (const name of Object.keys(RABBITMQ_PORTS)) RABBITMQ_PORTS[name] = port;
  Object.assign(process.env, {
    WARREN_APPS_NAMESPACE: 'apps',
    WARREN_APPS_API_URL: `http://127.0.0.1:${process.env.PORT}`,
    WARREN_APPS_INIT_IMAGE: 'warren:test',
  });
}

const file = process.env.TEST_CLUSTER_FILE;
if (isMainThread && existsSync(file)) await install(Number(readFileSync(file, 'utf8')));
