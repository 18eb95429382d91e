import { Anchor, Badge, Button, Group } from '@mantine/core';
import { IconApps, IconRocket } from '@tabler/icons-react';
import { appSummarySchema } from '@warren/contracts';
import { Link } from 'react-router';
import { useCan, usePages } from '../api/index.ts';
import { paths } from '../shell/paths.ts';
import { Empty, ErrorPanel, Page, PagedTable, sentenceCase, Time } from '../ui/index.ts';
import { appPath, AppStatus, readEvery } from './app-status.tsx';
import { NoClusterForApps, usePlatform } from './platform.tsx';

export function AppsScreen() {
  const pages = usePages('/apps', appSummarySchema, { every: (page) => readEvery(page?.items) });
  const platform = usePlatform();
  const canDeploy = useCan('apps:write') && platform.data?.hasCluster;
  return (
    <Page
      title="Apps"
      description="Your own web apps, served behind Warren's sign-in with their add-ons and the AI gateway."
      actions={
        canDeploy && (
          <Button component={Link} to={`${paths.apps}/deploy`} leftSection={<IconRocket size={16} />}>
            Deploy app
          </Button>
        )
      }
    >
      <NoClusterForApps />
      {!pages.result.error && <ErrorPanel error={platform.error} retry={platform.refetch} />}
      <PagedTable
        label="Apps"
        pages={pages}
        rowKey={({ id }) => id}
        columns={[
          {
            header: 'Name',
            cell: (app) => (
              <Anchor component={Link} to={appPath(app)} fw={500}>
                {app.name}
              </Anchor>
            ),
          },
          {
            header: 'Status',
            cell: ({ state, hasPendingChanges }) => (
              <Group gap={6}>
                <AppStatus state={state} />
                {hasPendingChanges && <Badge color="yellow">Changes pending</Badge>}
              </Group>
            ),
          },
          { header: 'Image', cell: ({ image }) => <span className="mono">{image ?? '–'}</span> },
          { header: 'Live revision', cell: ({ liveRevision }) => liveRevision ?? '–' },
          { header: 'Access', cell: ({ access }) => sentenceCase(access) },
          { header: 'Changed', cell: ({ updatedAt }) => <Time at={updatedAt} /> },
        ]}
        empty={
          <Empty icon={IconApps} title="No apps yet">
            An app is a container image with a manifest that lists its variables.
          </Empty>
        }
      />
    </Page>
  );
}
