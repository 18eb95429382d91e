/** The chart's Role says what config may do with each. */
export const kinds = {
  claim: { apiVersion: 'v1', kind: 'PersistentVolumeClaim' },
  configMap: { apiVersion: 'v1', kind: 'ConfigMap' },
  deployment: { apiVersion: 'apps/v1', kind: 'Deployment' },
  event: { apiVersion: 'v1', kind: 'Event' },
  pod: { apiVersion: 'v1', kind: 'Pod' },
  secret: { apiVersion: 'v1', kind: 'Secret' },
  service: { apiVersion: 'v1', kind: 'Service' },
  statefulSet: { apiVersion: 'apps/v1', kind: 'StatefulSet' },
} as const;

/** Every pod must have this label, as `app` or `addon`: the chart's NetworkPolicies select by it. */
export const COMPONENT_LABEL = 'app.kubernetes.io/component';
