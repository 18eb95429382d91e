import { Checkbox, Code, Textarea, TextInput } from '@mantine/core';
import { IconLock, IconPencil, IconTrash } from '@tabler/icons-react';
import { generateSecret, secretSchema } from '@warren/contracts';
import { useState } from 'react';
import { api, useAction, useCan, usePages } from '../api/index.ts';
import { confirm, Empty, FormDialog, notifyDone, Page, PagedTable, revealOnce, Time } from '../ui/index.ts';
import { actionsColumn, AddButton } from './buttons.tsx';
import { requireNewName } from './environment-name.ts';
import { useDialogForm } from './use-dialog-form.ts';

function SecretDialog({ name: existing, onClose }: { name?: string; onClose: () => void }) {
  const { form, dialog } = useDialogForm({
    values: { name: existing ?? '', value: '', isGenerated: false },
    async save({ name, value, isGenerated }) {
      if (!existing) await requireNewName('/secrets', name);
      if (isGenerated) return api.post(`/secrets/${name}/generate`, generateSecret.reply);
      await api.put(`/secrets/${name}`, secretSchema, { value });
      return undefined;
    },
    onSaved(generated) {
      if (generated) revealOnce({ title: 'Your new secret', values: { [generated.name]: generated.value } });
      else notifyDone('The secret is saved.');
    },
    onClose,
  });
  return (
    <FormDialog
      {...dialog}
      title={existing ? `Replace ${existing}` : 'New secret'}
      submitLabel={existing ? 'Replace' : 'Save'}
    >
      {!existing && (
        <TextInput label="Name" placeholder="ERP_TOKEN" required data-autofocus {...form.getInputProps('name')} />
      )}
      <Textarea
        label="Value"
        description={
          existing ? 'The present value is lost, and workflows use this one at once.' : 'Nobody can read it back.'
        }
        required={!form.values.isGenerated}
        disabled={form.values.isGenerated}
        rows={3}
        autoComplete="off"
        spellCheck={false}
        classNames={{ input: 'mono' }}
        data-autofocus
        {...form.getInputProps('value')}
      />
      <Checkbox
        label="Generate a random one, and show it once"
        {...form.getInputProps('isGenerated', { type: 'checkbox' })}
      />
    </FormDialog>
  );
}

export function SecretsScreen() {
  const pages = usePages('/secrets', secretSchema);
  const canWrite = useCan('secrets:write');
  const [editing, setEditing] = useState<{ name?: string }>();
  const remove = useAction((name: string) => api.delete(`/secrets/${name}`), { done: 'The secret is deleted.' });
  const askToDelete = (name: string) =>
    confirm({
      title: `Delete ${name}?`,
      message: 'Its value cannot be recovered, and whatever uses it will fail.',
      action: 'Delete',
      onConfirm: () => remove.mutate(name),
    });
  return (
    <Page
      title="Secrets"
      description={
        <>
          Encrypted, and kept out of runs and logs. Workflows read them as <Code>{'{{ secrets.NAME }}'}</Code>.
        </>
      }
      actions={canWrite && <AddButton label="New secret" onClick={() => setEditing({})} />}
    >
      <PagedTable
        label="Secrets"
        pages={pages}
        rowKey={({ name }) => name}
        empty={
          <Empty icon={IconLock} title="No secrets yet">
            Keep tokens and passwords here, and out of your workflows.
          </Empty>
        }
        columns={[
          { header: 'Name', cell: ({ name }) => <span className="mono wrap">{name}</span> },
          { header: 'Version', cell: ({ version }) => version },
          { header: 'Changed', cell: ({ updatedAt }) => <Time at={updatedAt} /> },
          canWrite &&
            actionsColumn<{ name: string }>(({ name }) => [
              [`Replace ${name}`, IconPencil, () => setEditing({ name })],
              [`Delete ${name}`, IconTrash, () => askToDelete(name)],
            ]),
        ]}
      />
      {editing && <SecretDialog {...editing} onClose={() => setEditing(undefined)} />}
    </Page>
  );
}
