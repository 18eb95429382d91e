import type { V1Container } from '@warren/kube';

type SecurityContext = V1Container['securityContext'];

const common = { allowPrivilegeEscalation: false, seccompProfile: { type: 'RuntimeDefault' } };

/** For a container, by the namespace's Pod Security level. Most images start as root, which only `baseline` allows. */
export const securityAt: Record<'baseline' | 'restricted', SecurityContext> = {
  baseline: { ...common, capabilities: { drop: ['NET_RAW'] } },
  restricted: { ...common, capabilities: { drop: ['ALL'] }, runAsNonRoot: true, runAsUser: 1000, runAsGroup: 1000 },
};
