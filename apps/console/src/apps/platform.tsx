import { Alert, Code } from '@mantine/core';
import { IconInfoCircle } from '@tabler/icons-react';
import { getAppPlatform } from '@warren/contracts';
import type { ReactNode } from 'react';
import { useApi } from '../api/index.ts';

export const usePlatform = () => useApi('/app-platform', getAppPlatform.reply);

/** Shows nothing where there is a cluster. `children` say what can be done without one. */
export function NoCluster({ children }: { children: ReactNode }) {
  if (usePlatform().data?.hasCluster !== false) return null;
  return (
    <Alert color="blue" role="note" icon={<IconInfoCircle aria-hidden />} title="This Warren has no Kubernetes cluster">
      <div>{children}</div>
      <div>
        On a cluster, install Warren with <Code>helm install warren deploy/helm/warren</Code>.
      </div>
    </Alert>
  );
}

export const NoClusterForApps = () => (
  <NoCluster>
    It cannot deploy images. <Code>warren app run</Code> in an app&apos;s folder runs it on your machine, and serves it
    here.
  </NoCluster>
);
