import { podFields, valuesOf } from '@warren/app-environment';
import {
  type KubernetesObject,
  MANAGED_BY,
  type NamedObject,
  type V1Deployment,
  type V1PodSpec,
  type V1Service,
} from '@warren/kube';
import { COMPONENT_LABEL, kinds, secretObject } from '../../cluster/index.ts';
import type { App, Revision } from '../app.ts';
import type { Release } from '../draft.ts';
import type { AppSettings } from '../settings.ts';
import { resourcesOf } from './resources.ts';
import { securityAt } from './security.ts';
import { isPodField, staticSiteParts } from './static-site.ts';

export const APP_CONTAINER = 'app';
export const APP_LABEL = 'warren.dev/app';
const REVISION_LABEL = 'warren.dev/revision';

/** An app that listens and then crashes gets no request for this long, and replaces no pod for as long again. */
const PROBATION_SECONDS = 3;

export const labelsOf = ({ id }: Pick<App, 'id'>) => ({ [COMPONENT_LABEL]: 'app', [APP_LABEL]: id });
const labelsOfRevision = (app: App, number: number) => ({ ...labelsOf(app), [REVISION_LABEL]: String(number) });

export const revisionOf = ({ metadata }: KubernetesObject): number => Number(metadata?.labels?.[REVISION_LABEL]);
export const secretNameOf = ({ id }: Pick<App, 'id'>, revision: number): string => `${id}-${revision}`;

/** What the installation decides for every app. */
export interface Surroundings {
  podDefaults: Partial<V1PodSpec>;
  settings: AppSettings['values'];
}

function podOf(
  app: App,
  { number, image }: Revision,
  release: Release,
  { podDefaults, settings }: Surroundings,
): V1PodSpec {
  const { healthCheck: path, resources } = release.draft.manifest;
  const securityContext = securityAt[settings.WARREN_APPS_POD_SECURITY];
  const basics = { image, securityContext, resources: resourcesOf(resources) };
  const { volumeMounts, ...staticSite } = staticSiteParts(release, basics, settings.WARREN_APPS_INIT_IMAGE);
  const fromPod = new Set(release.variables.filter(isPodField).map(({ name }) => name));
  const seconds = settings.WARREN_APPS_DRAIN_SECONDS;
  return {
    ...podDefaults,
    ...staticSite,
    containers: [
      {
        name: APP_CONTAINER,
        ...basics,
        ports: [{ name: 'http', containerPort: release.port }],
        // Plain values come this way too, because Kubernetes expands nothing in them here.
        envFrom: [{ secretRef: { name: secretNameOf(app, number) } }],
        env: Object.entries(podFields)
          .filter(([name]) => fromPod.has(name))
          .map(([name, fieldPath]) => ({ name, valueFrom: { fieldRef: { fieldPath } } })),
        readinessProbe: {
          ...(path ? { httpGet: { path, port: 'http' } } : { tcpSocket: { port: 'http' } }),
          initialDelaySeconds: PROBATION_SECONDS,
          periodSeconds: 2,
          timeoutSeconds: 5,
          failureThreshold: 5,
        },
        // The Service goes on sending requests for a moment after a pod is told to stop.
        ...(seconds > 0 && { lifecycle: { preStop: { sleep: { seconds } } } }),
        volumeMounts,
      },
    ],
  };
}

/**
 * A Deployment of the newest revision, a Service, and a Secret for each of `releases`. An older pod goes only once a new
 * one is available, and it finds its own Secret if it restarts until then.
 */
export function objectsOf(app: App, releases: Map<number, Release>, surroundings: Surroundings): NamedObject[] {
  const [newest] = app.revisions;
  const release = newest && releases.get(newest.number);
  if (!release) return [];
  const labels = labelsOfRevision(app, newest.number);
  const deployment: V1Deployment & NamedObject = {
    ...kinds.deployment,
    metadata: { name: app.id, labels, annotations: { 'warren.dev/name': app.name } },
    spec: {
      replicas: release.draft.manifest.replicas,
      selector: { matchLabels: labelsOf(app) },
      strategy: { type: 'RollingUpdate', rollingUpdate: { maxUnavailable: 0, maxSurge: '25%' } },
      minReadySeconds: PROBATION_SECONDS,
      progressDeadlineSeconds: surroundings.settings.WARREN_APPS_ROLLOUT_SECONDS,
      // Said outright, so that a pause is undone: a paused rollout would neither end nor fail.
      paused: false,
      revisionHistoryLimit: 1,
      template: { metadata: { labels: { ...labels, ...MANAGED_BY } }, spec: podOf(app, newest, release, surroundings) },
    },
  };
  const service: V1Service & NamedObject = {
    ...kinds.service,
    metadata: { name: app.id, labels: labelsOf(app) },
    // By name, since two revisions may listen on different ports.
    spec: { selector: labelsOf(app), ports: [{ name: 'http', port: 80, targetPort: 'http' }] },
  };
  const secrets = Array.from(releases, ([number, { variables }]) => {
    const values = valuesOf(variables.filter((variable) => !isPodField(variable)));
    return secretObject(secretNameOf(app, number), labelsOfRevision(app, number), values);
  });
  return [...secrets, service, deployment];
}
