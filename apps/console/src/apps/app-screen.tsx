import { Alert, Button, Paper, TextInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconApps, IconExternalLink, IconRefresh } from '@tabler/icons-react';
import { type AppDetails, appDetailsSchema } from '@warren/contracts';
import { useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { api, basePath, useAction, useApi, useCan } from '../api/index.ts';
import { paths } from '../shell/paths.ts';
import { confirm, Empty, FormDialog, Loaded, Page } from '../ui/index.ts';
import { PageTabs } from '../ui/page-tabs.tsx';
import { appPath, AppStatus, readEvery } from './app-status.tsx';
import { ConfigurationTab } from './configuration/configuration-tab.tsx';
import { LogsTab } from './logs-tab.tsx';
import { OverviewTab } from './overview-tab.tsx';
import { usePlatform } from './platform.tsx';

const viewUrlOf = (app: AppDetails) => `${basePath}${appPath(app)}/view`;
const isServed = ({ state, liveRevision }: AppDetails) => state === 'local' || liveRevision !== null;

function RedeployDialog({ app, onClose }: { app: AppDetails; onClose: () => void }) {
  // Unless it is edited, the server takes the newest image, which someone may have deployed meanwhile.
  const [image, setImage] = useState<string>();
  const redeploy = useAction(() => api.post(`${appPath(app)}/redeploy`, appDetailsSchema, { image: image?.trim() }), {
    inline: true,
    done: 'The new revision is rolling out.',
    onSuccess: onClose,
  });
  return (
    <FormDialog
      title={`Redeploy ${app.name}`}
      submitLabel="Redeploy"
      action={redeploy}
      onSubmit={redeploy.mutate}
      onClose={onClose}
    >
      <TextInput
        label="Image"
        description="The app restarts with its present configuration. The live revision serves until the new one is ready."
        required
        classNames={{ input: 'mono' }}
        value={image ?? app.image ?? ''}
        onChange={({ currentTarget }) => setImage(currentTarget.value)}
      />
    </FormDialog>
  );
}

function Actions({ app }: { app: AppDetails }) {
  const navigate = useNavigate();
  const canWrite = useCan('apps:write');
  const hasCluster = usePlatform().data?.hasCluster;
  const [isRedeploying, dialog] = useDisclosure();
  const remove = useAction(() => api.delete(appPath(app)), {
    done: `${app.name} is deleted.`,
    onSuccess: () => void navigate(paths.apps),
  });
  const askToDelete = () =>
    confirm({
      title: `Delete ${app.name}?`,
      message: 'It stops serving, and its variables, secrets, revisions and key are removed. Its add-ons stay.',
      action: 'Delete',
      onConfirm: () => remove.mutate(),
    });
  return (
    <>
      {canWrite && (
        <Button variant="default" loading={remove.isPending} onClick={askToDelete}>
          Delete
        </Button>
      )}
      {isServed(app) && (
        <Button
          component="a"
          href={viewUrlOf(app)}
          target="_blank"
          variant="default"
          leftSection={<IconExternalLink size={16} />}
        >
          Open
        </Button>
      )}
      {canWrite && hasCluster && app.revision !== null && (
        <Button leftSection={<IconRefresh size={16} />} onClick={dialog.open}>
          Redeploy
        </Button>
      )}
      {isRedeploying && <RedeployDialog app={app} onClose={dialog.close} />}
    </>
  );
}

function ViewTab({ app }: { app: AppDetails }) {
  return (
    <Paper withBorder style={{ overflow: 'hidden' }}>
      {isServed(app) ? (
        // The proxy sandboxes the app's own answers. A new revision gets a new frame.
        <iframe
          key={app.liveRevision}
          title={app.name}
          src={viewUrlOf(app)}
          allow="fullscreen *; clipboard-write *"
          style={{ display: 'block', width: '100%', height: '70dvh', border: 0 }}
        />
      ) : (
        <Empty icon={IconApps} title="Nothing serves this app">
          It shows here once a revision is live, or while it runs locally.
        </Empty>
      )}
    </Paper>
  );
}

function Details({ app }: { app: AppDetails }) {
  const { state, cause, revision, liveRevision, hasPendingChanges } = app;
  return (
    <>
      {state === 'failed' && (
        <Alert color="red" title={cause ?? 'It has failed.'}>
          {liveRevision !== null && liveRevision !== revision && `Revision ${liveRevision} is still the live one. `}
          Look at the logs. Then correct the image or the configuration and redeploy, or roll back.
        </Alert>
      )}
      {hasPendingChanges && (
        <Alert color="yellow" role="status">
          The configuration has changed. {revision === null ? 'Run the app again' : 'Redeploy'} to apply it.
        </Alert>
      )}
      <PageTabs
        tabs={{
          Overview: <OverviewTab app={app} />,
          Configuration: <ConfigurationTab app={app} />,
          Logs: <LogsTab app={app} />,
          View: <ViewTab app={app} />,
        }}
      />
    </>
  );
}

export function AppScreen() {
  const { id = '' } = useParams();
  const query = useApi(appPath({ id }), appDetailsSchema, { every: (app) => readEvery(app && [app]) });
  const app = query.data;
  return (
    <Page
      title={app?.name ?? 'App'}
      badge={app && <AppStatus state={app.state} />}
      back={{ to: paths.apps, label: 'Apps' }}
      actions={app && <Actions app={app} />}
    >
      <Loaded query={query}>{(found) => <Details app={found} />}</Loaded>
    </Page>
  );
}
