import { Anchor, Button, Text } from '@mantine/core';
import { IconDatabase, IconPlus } from '@tabler/icons-react';
import { type Addon, addonSchema } from '@warren/contracts';
import { useState } from 'react';
import { Link } from 'react-router';
import { useCan, usePages } from '../api/index.ts';
import { NoCluster, usePlatform } from '../apps/platform.tsx';
import { Empty, Page, PagedTable, sentenceCase, StatusBadge, Time } from '../ui/index.ts';
import { AddonDialog } from './addon-dialog.tsx';
import { addonPath, AddonStatus, kindOf, readEvery } from './addon.tsx';

function Label({ addon }: { addon: Addon }) {
  return (
    <>
      <Anchor component={Link} to={addonPath(addon)} fw={500}>
        {addon.label}
      </Anchor>
      <Text size="xs" c="dimmed" lineClamp={1} maw={320}>
        {addon.description}
      </Text>
    </>
  );
}

function lastBackup({ backups }: Addon) {
  if (!backups) return '–';
  return backups.lastError ? (
    <StatusBadge status="failed" />
  ) : (
    <Time at={backups.lastSucceededAt} fallback="None yet" />
  );
}

export function AddonsScreen() {
  const pages = usePages('/addons', addonSchema, { every: (page) => readEvery(page?.items) });
  const canWrite = useCan('addons:write');
  const hasCluster = usePlatform().data?.hasCluster;
  const [adding, setAdding] = useState<Addon['origin']>();
  const actions = (
    <>
      <Button variant={hasCluster ? 'default' : 'filled'} onClick={() => setAdding('registered')}>
        Register server
      </Button>
      {hasCluster && (
        <Button leftSection={<IconPlus size={16} />} onClick={() => setAdding('provisioned')}>
          Create add-on
        </Button>
      )}
    </>
  );
  return (
    <Page
      title="Add-ons"
      description="Brokers and databases that apps and workflows use by name."
      actions={canWrite && actions}
    >
      <NoCluster>It cannot run a RabbitMQ for you. Register a server that runs elsewhere.</NoCluster>
      <PagedTable
        label="Add-ons"
        pages={pages}
        rowKey={({ id }) => id}
        columns={[
          { header: 'Label', cell: (addon) => <Label addon={addon} /> },
          { header: 'Type', cell: kindOf },
          { header: 'Status', cell: (addon) => <AddonStatus addon={addon} /> },
          { header: 'Environment', cell: ({ environment }) => sentenceCase(environment) },
          { header: 'Used by', cell: ({ usedBy }) => usedBy.join(', ') || '–' },
          { header: 'Last backup', cell: lastBackup },
        ]}
        empty={
          <Empty icon={IconDatabase} title="No add-ons yet">
            Warren runs RabbitMQ on its cluster, and registers an existing RabbitMQ, PostgreSQL, MongoDB or Redis.
          </Empty>
        }
      />
      {adding && <AddonDialog origin={adding} onClose={() => setAdding(undefined)} />}
    </Page>
  );
}
