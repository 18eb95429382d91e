import { Button, SimpleGrid, Stack, Table } from '@mantine/core';
import { type Addon, showAddonConnection } from '@warren/contracts';
import type { z } from 'zod';
import { api, useAction, useCan } from '../api/index.ts';
import { CopyField, ErrorPanel, Section, sentenceCase, Time } from '../ui/index.ts';
import { addonPath, describeResources, kindOf } from './addon.tsx';

function Facts({ addon }: { addon: Addon }) {
  const facts = {
    Id: <span className="mono">{addon.id}</span>,
    Type: kindOf(addon),
    Environment: sentenceCase(addon.environment),
    ...(addon.resources && { Resources: describeResources(addon.resources) }),
    'Used by': addon.usedBy.join(', ') || 'No app',
    Created: <Time at={addon.createdAt} exact />,
  };
  return (
    <Table withRowBorders={false} horizontalSpacing={0} verticalSpacing={6} aria-label="Details">
      <Table.Tbody>
        {Object.entries(facts).map(([name, value]) => (
          <Table.Tr key={name}>
            <Table.Th scope="row" c="dimmed" fw={400} w={120}>
              {name}
            </Table.Th>
            <Table.Td>{value}</Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

function Credentials({ login, isMasked }: { login: z.infer<typeof showAddonConnection.reply>; isMasked: boolean }) {
  const { connectionString, username, password, vhost, database } = login;
  return (
    <>
      <CopyField
        label="Connection string"
        description={isMasked && 'Warren never shows a password that it was given.'}
        value={connectionString}
        secret={!isMasked}
      />
      <SimpleGrid cols={{ xs: 2 }}>
        {username && <CopyField label="User" value={username} />}
        {password && !isMasked && <CopyField label="Password" value={password} secret />}
        {vhost !== undefined && <CopyField label="Virtual host" value={vhost} />}
        {database !== undefined && <CopyField label="Database" value={database} />}
      </SimpleGrid>
    </>
  );
}

function Connection({ addon }: { addon: Addon }) {
  const canWrite = useCan('addons:write');
  const show = useAction(() => api.post(`${addonPath(addon)}/connection`, showAddonConnection.reply), { inline: true });
  const isProvisioned = addon.origin === 'provisioned';
  return (
    <Section
      title="Connection"
      description={isProvisioned && 'Within the cluster only.'}
      actions={
        canWrite && (
          <Button
            size="xs"
            variant="default"
            loading={show.isPending}
            onClick={() => (show.data ? show.reset() : show.mutate())}
          >
            {show.data ? 'Hide credentials' : 'Show credentials (audited)'}
          </Button>
        )
      }
    >
      <Stack gap="sm">
        <SimpleGrid cols={{ xs: 2 }}>
          <CopyField label="Host" value={addon.host} />
          <CopyField label="Port" value={String(addon.port)} />
        </SimpleGrid>
        {addon.managementUrl && <CopyField label="Management URL" value={addon.managementUrl} />}
        <ErrorPanel error={show.error} />
        {show.data && <Credentials login={show.data} isMasked={!isProvisioned} />}
      </Stack>
    </Section>
  );
}

export function OverviewTab({ addon }: { addon: Addon }) {
  return (
    <SimpleGrid cols={{ base: 1, md: 2 }}>
      <Section title="Details">
        <Facts addon={addon} />
      </Section>
      <Connection key={addon.updatedAt} addon={addon} />
    </SimpleGrid>
  );
}
