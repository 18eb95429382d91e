import { Button, SimpleGrid, Stack, Text } from '@mantine/core';
import { type AppDetails, appDetailsSchema, appPodSchema, type AppRevision } from '@warren/contracts';
import { api, useAction, useCan, usePages } from '../api/index.ts';
import { confirm, CopyField, DataTable, Empty, PagedTable, Section, StatusBadge, Time } from '../ui/index.ts';
import { appPath, readEvery } from './app-status.tsx';

function Outcome({ revision: { state, cause, restores } }: { revision: AppRevision }) {
  return (
    <>
      <StatusBadge status={state} tone={state === 'live' ? 'green' : undefined} />
      <Text size="xs" c="dimmed" maw={320}>
        {cause ?? (restores !== null && `A rollback to ${restores}`)}
      </Text>
    </>
  );
}

function Revisions({ app }: { app: AppDetails }) {
  const canWrite = useCan('apps:write');
  const rollBack = useAction(
    (revision: number) => api.post(`${appPath(app)}/rollback`, appDetailsSchema, { revision }),
    {
      done: 'The rollback is under way.',
    },
  );
  const askToRollBack = ({ number }: AppRevision) =>
    confirm({
      title: `Roll back to revision ${number}?`,
      message: 'Its image, variables and add-ons are deployed as a new revision, in place of any pending changes.',
      action: 'Roll back',
      onConfirm: () => rollBack.mutate(number),
    });
  return (
    <DataTable
      label="Revisions"
      items={app.revisions}
      rowKey={({ number }) => number}
      columns={[
        { header: 'Revision', cell: ({ number }) => number },
        { header: 'Status', cell: (revision) => <Outcome revision={revision} /> },
        { header: 'Image', cell: ({ image }) => <span className="mono">{image}</span> },
        { header: 'By', cell: ({ createdBy }) => createdBy ?? '–' },
        { header: 'Deployed', cell: ({ createdAt }) => <Time at={createdAt} /> },
        canWrite && {
          header: 'Actions',
          hideHeader: true,
          align: 'right',
          cell: (revision) =>
            revision.number !== app.revision && (
              <Button
                size="compact-xs"
                variant="default"
                aria-label={`Roll back to revision ${revision.number}`}
                disabled={rollBack.isPending}
                onClick={() => askToRollBack(revision)}
              >
                Roll back
              </Button>
            ),
        },
      ]}
      empty={<Empty title="It has never been deployed">A local run makes no revision.</Empty>}
    />
  );
}

function Pods({ app }: { app: AppDetails }) {
  const pages = usePages(`${appPath(app)}/pods`, appPodSchema, { every: Math.min(readEvery([app]), 3000) });
  return (
    <PagedTable
      label="Pods"
      pages={pages}
      rowKey={({ name }) => name}
      columns={[
        { header: 'Name', cell: ({ name }) => <span className="mono">{name}</span> },
        { header: 'Status', cell: ({ ready }) => <StatusBadge status={ready ? 'ready' : 'not ready'} /> },
        { header: 'Problem', cell: ({ problem }) => problem ?? '–' },
        { header: 'Revision', cell: ({ revision }) => revision },
        { header: 'Restarts', cell: ({ restarts }) => restarts },
        { header: 'Started', cell: ({ createdAt }) => <Time at={createdAt} /> },
      ]}
      empty={<Empty title="No pod is running" />}
    />
  );
}

export function OverviewTab({ app }: { app: AppDetails }) {
  return (
    <Stack gap="lg">
      <Section title="Addresses">
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          <CopyField label="Link to share" value={app.viewUrl} />
          <CopyField label="STRONGLY_URL" value={app.url} />
        </SimpleGrid>
      </Section>
      <Section plain title="Revisions">
        <Revisions app={app} />
      </Section>
      {app.revision !== null && (
        <Section plain title="Pods">
          <Pods app={app} />
        </Section>
      )}
    </Stack>
  );
}
