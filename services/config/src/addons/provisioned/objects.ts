import { addonTiers } from '@warren/contracts';
import {
  MANAGED_BY,
  type NamedObject,
  type V1Container,
  type V1PodSpec,
  type V1Service,
  type V1StatefulSet,
} from '@warren/kube';
import { kinds, secretObject } from '../../cluster/index.ts';
import type { Provisioned } from '../addon.ts';
import type { Address } from '../connection-string.ts';
import { ADDON_COMPONENT, RABBITMQ_PORTS } from '../settings.ts';
import { brokerFiles, FILES_FOLDER } from './broker-files.ts';

export const ADDON_LABEL = 'warren.dev/addon';
export const TIER_LABEL = 'warren.dev/tier';
export const CONTAINER = 'rabbitmq';

const HOME = '/var/lib/rabbitmq';
const IMAGE_USER = 999;
/** A broker is idle most of the time, so it reserves this share of its tier's CPU, and may use all of it. */
const RESERVED_CPU = 0.25;

export interface Placement {
  image: string;
  podDefaults: Partial<V1PodSpec>;
}

export const labelsOf = (id: string) => ({ ...ADDON_COMPONENT, [ADDON_LABEL]: id });

const ports = () => Object.entries(RABBITMQ_PORTS);

function containerOf({ server: { tier, version } }: Provisioned, image: string): V1Container {
  const { cpu, memoryGb } = addonTiers[tier];
  const memory = `${memoryGb}Gi`;
  const env = {
    HOME,
    // The data's folder is named after the node, so the name must not depend on the pod's.
    RABBITMQ_NODENAME: 'rabbit@localhost',
    RABBITMQ_CONFIG_FILE: `${FILES_FOLDER}/rabbitmq.conf`,
    RABBITMQ_ENABLED_PLUGINS_FILE: `${FILES_FOLDER}/enabled_plugins`,
    // Its default follows the limit on open files, which some runtimes set so high that the table fills the memory.
    ERL_MAX_PORTS: '65536',
    // Erlang would start a scheduler for each of the node's cores, and spend the CPU limit on their spinning.
    RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: `+S ${Math.ceil(cpu)} +sbwt none +sbwtdcpu none +sbwtdio none`,
  };
  const listens = { tcpSocket: { port: 'amqp' } };
  return {
    name: CONTAINER,
    image: image.replaceAll('{version}', version),
    // Erlang refuses a cookie that its group may read, and some storage drivers make it so at every mount.
    args: ['sh', '-c', `chmod -f 600 ${HOME}/.erlang.cookie; exec rabbitmq-server`],
    env: Object.entries(env).map(([name, value]) => ({ name, value })),
    ports: ports().map(([name, containerPort]) => ({ name, containerPort })),
    resources: {
      requests: { cpu: `${cpu * RESERVED_CPU * 1000}m`, memory },
      limits: { cpu: `${cpu * 1000}m`, memory },
    },
    // No liveness probe: a restart would only begin a long recovery again.
    readinessProbe: { ...listens, periodSeconds: 2, timeoutSeconds: 2, failureThreshold: 5 },
    securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: ['ALL'] } },
    volumeMounts: [
      { name: 'data', mountPath: HOME },
      { name: 'files', mountPath: FILES_FOLDER, readOnly: true },
      { name: 'logs', mountPath: '/var/log/rabbitmq' },
      { name: 'tmp', mountPath: '/tmp' },
    ],
  };
}

function statefulSetOf(addon: Provisioned, { image, podDefaults }: Placement): V1StatefulSet & NamedObject {
  const { id: name, phase, server } = addon;
  const labels = labelsOf(name);
  return {
    ...kinds.statefulSet,
    metadata: { name, labels },
    spec: {
      serviceName: name,
      replicas: phase === 'on' ? 1 : 0,
      // The other policy never replaces a pod that cannot start, such as one too large for any node.
      podManagementPolicy: 'Parallel',
      selector: { matchLabels: labels },
      template: {
        metadata: { labels: { ...labels, ...MANAGED_BY, [TIER_LABEL]: server.tier } },
        spec: {
          ...podDefaults,
          terminationGracePeriodSeconds: 60,
          securityContext: {
            runAsNonRoot: true,
            runAsUser: IMAGE_USER,
            runAsGroup: IMAGE_USER,
            fsGroup: IMAGE_USER,
            fsGroupChangePolicy: 'OnRootMismatch',
            seccompProfile: { type: 'RuntimeDefault' },
          },
          containers: [containerOf(addon, image)],
          volumes: [
            { name: 'files', secret: { secretName: name } },
            { name: 'logs', emptyDir: {} },
            { name: 'tmp', emptyDir: {} },
          ],
        },
      },
      // The claim that comes of this has no owner, so it outlives the StatefulSet and the chart.
      volumeClaimTemplates: [
        {
          metadata: { name: 'data', labels: { ...labels, ...MANAGED_BY } },
          spec: {
            accessModes: ['ReadWriteOnce'],
            storageClassName: server.storageClass ?? undefined,
            resources: { requests: { storage: `${server.diskGb}Gi` } },
          },
        },
      ],
    },
  };
}

function serviceOf({ id: name }: Provisioned): V1Service & NamedObject {
  const labels = labelsOf(name);
  return {
    ...kinds.service,
    metadata: { name, labels },
    spec: { selector: labels, ports: ports().map(([name, port]) => ({ name, port, targetPort: name })) },
  };
}

/** Each is named by the add-on's id. */
export const objectsOf = (addon: Provisioned, logins: Address[], placement: Placement): NamedObject[] => [
  secretObject(addon.id, labelsOf(addon.id), brokerFiles(addon, logins)),
  serviceOf(addon),
  statefulSetOf(addon, placement),
];
