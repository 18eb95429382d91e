import { Alert, Button, Paper } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { type Addon, addonSchema } from '@warren/contracts';
import { useNavigate, useParams } from 'react-router';
import { api, useAction, useApi, useCan } from '../api/index.ts';
import { paths } from '../shell/paths.ts';
import { confirm, Empty, Loaded, Page } from '../ui/index.ts';
import { PageTabs } from '../ui/page-tabs.tsx';
import { AddonDialog } from './addon-dialog.tsx';
import { addonPath, AddonStatus, readEvery } from './addon.tsx';
import { BackupsTab } from './backups-tab.tsx';
import { LogsTab } from './logs-tab.tsx';
import { MonitoringTab } from './monitoring-tab.tsx';
import { OverviewTab } from './overview-tab.tsx';

function Actions({ addon }: { addon: Addon }) {
  const { label, origin, status } = addon;
  const navigate = useNavigate();
  const [isEditing, dialog] = useDisclosure();
  const turn = useAction((verb: 'start' | 'stop') => api.post(`${addonPath(addon)}/${verb}`, addonSchema));
  const remove = useAction(() => api.delete(addonPath(addon)), {
    done: `${label} is deleted.`,
    onSuccess: () => void navigate(paths.addons),
  });
  const isOff = status === 'stopped' || status === 'stopping';
  const askToStop = () =>
    confirm({
      title: `Stop ${label}?`,
      message: 'Apps and workflows cannot reach it until it is started. Its volume stays.',
      action: 'Stop',
      onConfirm: () => turn.mutate('stop'),
    });
  const askToDelete = () =>
    confirm({
      title: `Delete ${label}?`,
      message:
        origin === 'provisioned'
          ? 'Its volume, with every message, and its backups are deleted. This cannot be undone.'
          : 'Warren forgets it and deletes its backups. The server is left alone.',
      action: 'Delete',
      onConfirm: () => remove.mutate(),
    });
  return (
    <>
      <Button variant="default" loading={remove.isPending} onClick={askToDelete}>
        Delete
      </Button>
      <Button variant="default" onClick={dialog.open}>
        Settings
      </Button>
      {origin === 'provisioned' && (
        <Button
          variant={isOff ? 'filled' : 'default'}
          loading={turn.isPending}
          onClick={isOff ? () => turn.mutate('start') : askToStop}
        >
          {isOff ? 'Start' : 'Stop'}
        </Button>
      )}
      {isEditing && <AddonDialog origin={origin} addon={addon} onClose={dialog.close} />}
    </>
  );
}

const Notice = ({ title, children }: { title: string; children: string }) => (
  <Paper withBorder>
    <Empty title={title}>{children}</Empty>
  </Paper>
);

function Details({ addon }: { addon: Addon }) {
  const { type, origin, status, statusDetail, managementUrl } = addon;
  const isUp = status === 'running' || status === 'external' || status === 'unknown';
  const unmanaged = managementUrl === null && (
    <Notice title="This needs the broker's management URL">Add it in the add-on&apos;s Settings.</Notice>
  );
  const down = !isUp && <Notice title="It is not running">The figures show once it has started.</Notice>;
  return (
    <>
      {statusDetail && (
        <Alert color={status === 'failed' ? 'red' : 'yellow'} title={statusDetail}>
          If this lasts, look at its logs, and at the cluster&apos;s room and quotas.
        </Alert>
      )}
      <PageTabs
        tabs={{
          Overview: <OverviewTab addon={addon} />,
          Monitoring: type === 'rabbitmq' && (unmanaged || down || <MonitoringTab addon={addon} />),
          Backups: type === 'rabbitmq' && (unmanaged || <BackupsTab addon={addon} isUp={isUp} />),
          Logs: origin === 'provisioned' && <LogsTab addon={addon} />,
        }}
      />
    </>
  );
}

export function AddonScreen() {
  const { id = '' } = useParams();
  const query = useApi(addonPath({ id }), addonSchema, { every: (addon) => readEvery(addon && [addon]) });
  const canWrite = useCan('addons:write');
  const addon = query.data;
  return (
    <Page
      title={addon?.label ?? 'Add-on'}
      description={addon?.description}
      badge={addon && <AddonStatus addon={addon} />}
      back={{ to: paths.addons, label: 'Add-ons' }}
      actions={addon && canWrite && <Actions addon={addon} />}
    >
      <Loaded query={query}>{(found) => <Details key={found.id} addon={found} />}</Loaded>
    </Page>
  );
}
