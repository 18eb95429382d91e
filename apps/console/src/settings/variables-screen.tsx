import { Code, Group, Text, Textarea, TextInput } from '@mantine/core';
import { IconPencil, IconTrash, IconVariable } from '@tabler/icons-react';
import { type Variable, variableSchema } from '@warren/contracts';
import { useState } from 'react';
import { api, useAction, useCan, usePages } from '../api/index.ts';
import { confirm, CopyIcon, Empty, FormDialog, Page, PagedTable, Time } from '../ui/index.ts';
import { actionsColumn, AddButton } from './buttons.tsx';
import { requireNewName } from './environment-name.ts';
import { useDialogForm } from './use-dialog-form.ts';

function VariableDialog({ variable, onClose }: { variable?: Variable; onClose: () => void }) {
  const { form, dialog } = useDialogForm({
    values: { name: variable?.name ?? '', value: variable?.value ?? '' },
    async save({ name, value }) {
      if (!variable) await requireNewName('/variables', name);
      await api.put(`/variables/${name}`, variableSchema, { value });
    },
    done: 'The variable is saved.',
    onClose,
  });
  return (
    <FormDialog {...dialog} title={variable ? `Edit ${variable.name}` : 'New variable'} submitLabel="Save">
      {!variable && (
        <TextInput label="Name" placeholder="REGION" required data-autofocus {...form.getInputProps('name')} />
      )}
      <Textarea
        label="Value"
        description="Every member can read it, so keep passwords in secrets."
        autosize
        minRows={3}
        maxRows={14}
        spellCheck={false}
        classNames={{ input: 'mono' }}
        data-autofocus
        {...form.getInputProps('value')}
      />
    </FormDialog>
  );
}

function Value({ name, value }: Variable) {
  return (
    <Group gap={4} wrap="nowrap">
      <Text className="mono" truncate maw={420}>
        {value.slice(0, 200)}
      </Text>
      <CopyIcon value={value} label={`Copy the value of ${name}`} />
    </Group>
  );
}

export function VariablesScreen() {
  const pages = usePages('/variables', variableSchema);
  const canWrite = useCan('variables:write');
  const [editing, setEditing] = useState<{ variable?: Variable }>();
  const remove = useAction((name: string) => api.delete(`/variables/${name}`), { done: 'The variable is deleted.' });
  const askToDelete = (name: string) =>
    confirm({
      title: `Delete ${name}?`,
      message: 'Workflows that read it will no longer find it.',
      action: 'Delete',
      onConfirm: () => remove.mutate(name),
    });
  return (
    <Page
      title="Variables"
      description={
        <>
          Settings that workflows share. They read them as <Code>{'{{ vars.NAME }}'}</Code>.
        </>
      }
      actions={canWrite && <AddButton label="New variable" onClick={() => setEditing({})} />}
    >
      <PagedTable
        label="Variables"
        pages={pages}
        rowKey={({ name }) => name}
        empty={
          <Empty icon={IconVariable} title="No variables yet">
            Change an address or a threshold in one place, without deploying.
          </Empty>
        }
        columns={[
          { header: 'Name', cell: ({ name }) => <span className="mono wrap">{name}</span> },
          { header: 'Value', cell: (variable) => <Value {...variable} /> },
          { header: 'Changed', cell: ({ updatedAt }) => <Time at={updatedAt} /> },
          canWrite &&
            actionsColumn<Variable>((variable) => [
              [`Edit ${variable.name}`, IconPencil, () => setEditing({ variable })],
              [`Delete ${variable.name}`, IconTrash, () => askToDelete(variable.name)],
            ]),
        ]}
      />
      {editing && <VariableDialog {...editing} onClose={() => setEditing(undefined)} />}
    </Page>
  );
}
