import { ActionIcon, Alert, Button, Group, Text } from '@mantine/core';
import { IconArchive, IconTrash } from '@tabler/icons-react';
import { type Addon, type AddonBackup, addonBackupSchema } from '@warren/contracts';
import { api, useAction, useCan, usePages } from '../api/index.ts';
import { confirm, Empty, formatBytes, formatCount, PagedTable, Section, StatusBadge, Time } from '../ui/index.ts';
import { addonPath } from './addon.tsx';

function Plan({ backups }: Pick<Addon, 'backups'>) {
  if (!backups) return 'None are scheduled. A schedule is among the Settings.';
  return (
    <>
      {backups.display}. Each is kept for {backups.retentionDays} days. Next:{' '}
      <Time at={backups.nextAt} fallback="once it runs" />.
    </>
  );
}

function Outcome({ backup: { status, error, restoredAt } }: { backup: AddonBackup }) {
  return (
    <>
      <StatusBadge status={status} />
      <Text size="xs" c="dimmed" maw={280}>
        {error}
        {restoredAt && (
          <>
            Restored <Time at={restoredAt} />
          </>
        )}
      </Text>
    </>
  );
}

const contentsOf = ({ contents }: AddonBackup) =>
  ['queues', 'exchanges', 'bindings']
    .map((kind) => `${formatCount(contents?.[kind] ?? 0)} ${kind}`.replace(/^(1 .*)s$/, '$1'))
    .join(', ');

export function BackupsTab({ addon, isUp }: { addon: Addon; isUp: boolean }) {
  const path = `${addonPath(addon)}/backups`;
  const pages = usePages(path, addonBackupSchema, { every: 10_000 });
  const canWrite = useCan('addons:write');
  const take = useAction(() => api.post(path, addonBackupSchema), { done: 'The backup is stored.' });
  const restore = useAction((name: string) => api.post(`${path}/${name}/restore`, addonBackupSchema), {
    done: 'The backup is restored.',
  });
  const remove = useAction((name: string) => api.delete(`${path}/${name}`), { done: 'The backup is deleted.' });

  const askToRestore = (name: string) =>
    confirm({
      title: `Restore ${name}?`,
      message:
        'What is missing is added, deleted users too, and policies and permissions are put back as they were. ' +
        'Nothing is removed, and the broker keeps running.',
      action: 'Restore',
      onConfirm: () => restore.mutate(name),
    });
  const askToDelete = (name: string) =>
    confirm({
      title: `Delete ${name}?`,
      message: 'This cannot be undone.',
      action: 'Delete',
      onConfirm: () => remove.mutate(name),
    });

  const actions = ({ name, status }: AddonBackup) => (
    <Group gap={6} justify="flex-end" wrap="nowrap">
      {status === 'succeeded' && isUp && (
        <Button
          size="compact-xs"
          variant="default"
          aria-label={`Restore ${name}`}
          loading={restore.isPending && restore.variables === name}
          onClick={() => askToRestore(name)}
        >
          Restore
        </Button>
      )}
      {status !== 'running' && (
        <ActionIcon aria-label={`Delete ${name}`} onClick={() => askToDelete(name)}>
          <IconTrash size={16} />
        </ActionIcon>
      )}
    </Group>
  );

  return (
    <Section
      plain
      title="Backups"
      description={<Plan backups={addon.backups} />}
      actions={
        canWrite && (
          <Button disabled={!isUp} loading={take.isPending} onClick={() => take.mutate()}>
            Backup Now
          </Button>
        )
      }
    >
      {addon.backups?.lastError && (
        <Alert color="red" title="The latest backup failed">
          {addon.backups.lastError} Check that the broker is up and that Warren can log in, then back up now.
        </Alert>
      )}
      <PagedTable
        label="Backups"
        pages={pages}
        rowKey={({ name }) => name}
        columns={[
          { header: 'Name', cell: ({ name }) => <span className="mono">{name}</span> },
          { header: 'Status', cell: (backup) => <Outcome backup={backup} /> },
          { header: 'Made', cell: ({ startedAt }) => <Time at={startedAt} /> },
          { header: 'How', cell: ({ scheduledFor }) => (scheduledFor ? 'Scheduled' : 'By hand') },
          { header: 'Holds', cell: (backup) => (backup.contents ? contentsOf(backup) : '–') },
          { header: 'Size', align: 'right', cell: ({ size }) => (size === null ? '–' : formatBytes(size)) },
          canWrite && { header: 'Actions', hideHeader: true, cell: actions },
        ]}
        empty={
          <Empty icon={IconArchive} title="No backups yet">
            A backup holds exchanges, queues, bindings, users and permissions, but no messages.
          </Empty>
        }
      />
    </Section>
  );
}
