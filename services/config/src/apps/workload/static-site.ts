import {
  fillConfigArguments,
  podFields,
  type ResolvedVariable,
  sizeFaults,
  STATIC_CONFIG_VARIABLE,
  staticConfigOf,
} from '@warren/app-environment';
import type { AppManifest, Fault } from '@warren/contracts';
import type { V1Container, V1PodSpec } from '@warren/kube';
import type { Release } from '../draft.ts';
import { resourcesOf } from './resources.ts';
import { securityAt } from './security.ts';

const VOLUME = 'static-config';
const FOLDER = '/warren-static-config';

/** Kubernetes expands `$(NAME)` in commands and variables, and reads `$$` as one dollar. */
const literal = (text: string) => text.split('$').join('$$');

/** Only the pod knows these values. */
export const isPodField = ({ name, source }: ResolvedVariable): boolean => source === 'platform' && name in podFields;

const configOf = (variables: ResolvedVariable[]) =>
  JSON.stringify(staticConfigOf(variables.filter((variable) => !isPodField(variable))));

/** The config reaches its init container as one variable, which has a limit of its own. */
export function staticConfigFaults(manifest: AppManifest, variables: ResolvedVariable[]): Fault[] {
  if (!manifest.static?.configFile) return [];
  return sizeFaults({ [STATIC_CONFIG_VARIABLE]: configOf(variables) })
    .filter(({ field }) => field === STATIC_CONFIG_VARIABLE)
    .map(({ message }) => ({
      field: 'static.config_file',
      message: `The variables for this file are too large. ${message}`,
    }));
}

type Parts = Pick<V1PodSpec, 'initContainers' | 'volumes'> & Pick<V1Container, 'volumeMounts'>;

/**
 * What a pod needs to start with its config file filled in. The app's image copies out the template, Warren's fills it
 * without being given the app's Secret, and the result is mounted over the original.
 */
export function staticSiteParts(
  { draft, variables }: Release,
  app: Pick<V1Container, 'image' | 'securityContext' | 'resources'>,
  warrenImage: string,
): Parts {
  const { configFile, configPlaceholder: placeholder } = draft.manifest.static ?? {};
  if (!configFile || !placeholder) return {};
  const files = { template: `${FOLDER}/template`, output: `${FOLDER}/filled`, placeholder };
  const common = {
    volumeMounts: [{ name: VOLUME, mountPath: FOLDER }],
    terminationMessagePolicy: 'FallbackToLogsOnError',
  };
  return {
    initContainers: [
      {
        name: 'read-config',
        ...app,
        ...common,
        // Not cp, which would keep a mode that the next container's user cannot read.
        command: ['sh', '-c', 'cat "$0" > "$1"', configFile, files.template].map(literal),
      },
      {
        name: 'fill-config',
        image: warrenImage,
        ...common,
        command: ['warren', ...fillConfigArguments(files)].map(literal),
        env: [{ name: STATIC_CONFIG_VARIABLE, value: literal(configOf(variables)) }],
        resources: resourcesOf({ memory: '256Mi' }),
        securityContext: securityAt.restricted,
      },
    ],
    volumes: [{ name: VOLUME, emptyDir: {} }],
    volumeMounts: [{ name: VOLUME, mountPath: configFile, subPath: 'filled', readOnly: true }],
  };
}
