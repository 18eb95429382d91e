/** The variables that only Kubernetes knows, each with its `fieldRef`. Use it while the variable's source is `platform`. */
export const podFields = {
  POD_NAME: 'metadata.name',
  POD_NAMESPACE: 'metadata.namespace',
  POD_IP: 'status.podIP',
} as const;

export interface Platform {
  appId: string;
  appName: string;
  environment: string;
  /** Where browsers reach Warren. */
  host: string;
  /** From `buildServices`. */
  services: string;
  /** The default of `PORT`. Listen to the `port` of the resolved environment, since a later layer may change it. */
  port: number;
  /** Without it, the three variables describe themselves, as in `<metadata.name>`. */
  pod?: { name: string; namespace: string; ip: string };
}

/** The layer that Warren gives every app. */
export function platformVariables({ appId, pod, ...platform }: Platform): Record<string, string> {
  const host = platform.host.replace(/\/+$/, '');
  return {
    STRONGLY_URL: `${host}/api/proxy/${appId}`,
    STRONGLY_HOST: host,
    STRONGLY_APP_ID: appId,
    STRONGLY_SERVICES: platform.services,
    APP_NAME: platform.appName,
    ENVIRONMENT: platform.environment,
    PORT: String(platform.port),
    POD_NAME: pod?.name ?? `<${podFields.POD_NAME}>`,
    POD_NAMESPACE: pod?.namespace ?? `<${podFields.POD_NAMESPACE}>`,
    POD_IP: pod?.ip ?? `<${podFields.POD_IP}>`,
  };
}
