import { ActionIcon, Button, Group, Stack, Tooltip } from '@mantine/core';
import { IconArrowBackUp, IconPencil, IconPlus } from '@tabler/icons-react';
import { type AppDetails, appDetailsSchema } from '@warren/contracts';
import { useState } from 'react';
import { api, useAction, useCan } from '../../api/index.ts';
import { confirm, Section } from '../../ui/index.ts';
import { appPath } from '../app-status.tsx';
import { type VariableRow, VariablesTable, Warnings } from '../variables-table.tsx';
import { Bindings } from './bindings.tsx';
import { VariableDialog } from './variable-dialog.tsx';

function rowsOf({ declared, variables }: AppDetails): VariableRow[] {
  const rows = new Map<string, VariableRow>(declared.map((each) => [each.name, { ...each, value: '' }]));
  for (const variable of variables) rows.set(variable.name, { ...rows.get(variable.name), ...variable });
  return [...rows.values()];
}

function Variables({ app }: { app: AppDetails }) {
  const canWrite = useCan('apps:write');
  const [editing, setEditing] = useState<{ variable?: VariableRow }>();
  const unset = useAction((name: string) => api.patch(appPath(app), appDetailsSchema, { unset: [name] }));
  const askToUnset = (name: string) =>
    confirm({
      title: `Unset ${name}?`,
      message:
        "The value that a user gave is removed. The manifest's or the platform's, if there is one, takes its place.",
      action: 'Unset',
      onConfirm: () => unset.mutate(name),
    });
  const actions = (variable: VariableRow) => (
    <Group gap={2} justify="flex-end" wrap="nowrap">
      {app.setByUser.includes(variable.name) && (
        <Tooltip label="Unset">
          <ActionIcon aria-label={`Unset ${variable.name}`} onClick={() => askToUnset(variable.name)}>
            <IconArrowBackUp size={16} />
          </ActionIcon>
        </Tooltip>
      )}
      <ActionIcon aria-label={`Set ${variable.name}`} onClick={() => setEditing({ variable })}>
        <IconPencil size={16} />
      </ActionIcon>
    </Group>
  );
  return (
    <Section
      plain
      title="Variables"
      description="What the next deployment gets. Of the manifest, the platform, a user and .env, the last wins."
      actions={
        canWrite && (
          <Button size="xs" variant="default" leftSection={<IconPlus size={14} />} onClick={() => setEditing({})}>
            Add variable
          </Button>
        )
      }
    >
      <Warnings warnings={app.warnings} />
      <VariablesTable rows={rowsOf(app)} actions={canWrite ? actions : undefined} />
      {editing && <VariableDialog app={app} variable={editing.variable} onClose={() => setEditing(undefined)} />}
    </Section>
  );
}

function Access({ app }: { app: AppDetails }) {
  const canWrite = useCan('apps:write');
  const isPublic = app.access === 'public';
  const change = useAction(() =>
    api.patch(appPath(app), appDetailsSchema, { access: isPublic ? 'members' : 'public' }),
  );
  const action = isPublic ? 'Limit to members' : 'Make public';
  const ask = () =>
    confirm({
      title: isPublic ? `Limit ${app.name} to members?` : `Make ${app.name} public?`,
      message: isPublic ? 'Everybody else is shut out at once.' : 'At once, anyone who can reach Warren can use it.',
      action,
      onConfirm: () => change.mutate(),
    });
  return (
    <Section
      title="Access"
      description={
        isPublic ? 'Anyone can use it, without signing in.' : 'Only members of your organisation can use it.'
      }
      actions={
        canWrite && (
          <Button size="xs" variant="default" loading={change.isPending} onClick={ask}>
            {action}
          </Button>
        )
      }
    >
      {null}
    </Section>
  );
}

export function ConfigurationTab({ app }: { app: AppDetails }) {
  return (
    <Stack gap="lg">
      <Variables app={app} />
      <Bindings app={app} />
      <Access app={app} />
    </Stack>
  );
}
