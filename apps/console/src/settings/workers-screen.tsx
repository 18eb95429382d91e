import { TextInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconServer, IconTrash } from '@tabler/icons-react';
import { createWorkerCredential, type WorkerCredential, workerCredentialSchema } from '@warren/contracts';
import { api, useAction, useCan, usePages } from '../api/index.ts';
import { confirm, Empty, FormDialog, Page, PagedTable, revealOnce, Time } from '../ui/index.ts';
import { actionsColumn, AddButton } from './buttons.tsx';
import { useDialogForm } from './use-dialog-form.ts';

const CREDENTIALS = '/workers/credentials';

function CredentialDialog({ onClose }: { onClose: () => void }) {
  const { form, dialog } = useDialogForm({
    values: { name: '' },
    save: (values) => api.post(CREDENTIALS, createWorkerCredential.reply, values),
    onSaved: ({ url }) => revealOnce({ title: 'Your new credential', values: { 'Broker URL': url } }),
    onClose,
  });
  return (
    <FormDialog {...dialog} title="New credential" submitLabel="Create">
      <TextInput
        label="Name"
        description="Which worker it is for."
        required
        data-autofocus
        {...form.getInputProps('name')}
      />
    </FormDialog>
  );
}

export function WorkersScreen() {
  const pages = usePages(CREDENTIALS, workerCredentialSchema);
  const canWrite = useCan('workers:write');
  const [isCreating, creating] = useDisclosure();
  const revoke = useAction((id: string) => api.delete(`${CREDENTIALS}/${id}`), { done: 'The credential is revoked.' });
  const askToRevoke = ({ id, name }: WorkerCredential) =>
    confirm({
      title: `Revoke ${name}?`,
      message: 'The workers that use it are disconnected at once.',
      action: 'Revoke',
      onConfirm: () => revoke.mutate(id),
    });
  return (
    <Page
      title="Workers"
      description="Your own programs can do a workflow's steps. Each logs in to the broker with a credential."
      actions={canWrite && <AddButton label="New credential" onClick={creating.open} />}
    >
      <PagedTable
        label="Worker credentials"
        pages={pages}
        rowKey={({ id }) => id}
        empty={
          <Empty icon={IconServer} title="No credentials yet">
            A credential opens only your organisation&apos;s virtual host on RabbitMQ.
          </Empty>
        }
        columns={[
          { header: 'Name', cell: ({ name }) => <span className="wrap">{name}</span> },
          { header: 'User on the broker', cell: ({ username }) => <span className="mono">{username}</span> },
          { header: 'Created', cell: ({ createdAt }) => <Time at={createdAt} /> },
          canWrite &&
            actionsColumn<WorkerCredential>((credential) => [
              [`Revoke ${credential.name}`, IconTrash, () => askToRevoke(credential)],
            ]),
        ]}
      />
      {isCreating && <CredentialDialog onClose={creating.close} />}
    </Page>
  );
}
