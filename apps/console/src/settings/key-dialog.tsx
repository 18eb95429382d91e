import { Checkbox, NativeSelect, SimpleGrid, TextInput } from '@mantine/core';
import { createKey, type Scope, scopesOfRole } from '@warren/contracts';
import { api, fieldFault, useSession } from '../api/index.ts';
import { FormDialog, revealOnce } from '../ui/index.ts';
import { useMembers } from './members.ts';
import { useDialogForm } from './use-dialog-form.ts';

const DAY_MS = 86_400_000;
const LIFETIMES = [
  ...[7, 30, 90, 365].map((days) => ({ value: String(days), label: `In ${days} days` })),
  { value: '', label: 'Never' },
];

const ACCESS: Record<string, ((scope: Scope, chosen: string[]) => boolean) | undefined> = {
  'Everything that the role allows': () => true,
  'Read only': (scope) => scope.endsWith(':read'),
  'Call triggers only': (scope) => scope === 'triggers:call',
  'AI inference only': (scope) => scope === 'ai-gateway:inference',
  'Chosen scopes': (scope, chosen) => chosen.includes(scope),
};

export function KeyDialog({ onClose }: { onClose: () => void }) {
  const session = useSession();
  const { members, memberOf, mayManage } = useMembers();
  const scopesOf = (userId: string) =>
    scopesOfRole[memberOf(userId)?.role ?? session.role].filter((scope) => session.scopes.includes(scope));

  const { form, dialog } = useDialogForm({
    values: {
      name: '',
      userId: session.userId,
      days: '90',
      access: 'Everything that the role allows',
      chosen: [] as string[],
    },
    async save({ name, userId, days, access, chosen }) {
      const scopes = scopesOf(userId).filter((scope) => ACCESS[access]?.(scope, chosen));
      if (scopes.length === 0) throw fieldFault('access', 'This gives the key no scope. Choose at least one.');
      const expiresAt = days ? new Date(Date.now() + Number(days) * DAY_MS).toISOString() : null;
      return api.post('/keys', createKey.reply, { name, userId, scopes, expiresAt });
    },
    onSaved: ({ key }) => revealOnce({ title: 'Your new key', values: { 'API key': key } }),
    onClose,
  });
  const owners = members.filter(({ id }) => mayManage(id)).map(({ id, email }) => ({ value: id, label: email }));

  return (
    <FormDialog {...dialog} title="New API key" submitLabel="Create" size="lg">
      <TextInput label="Name" description="What it is for." required data-autofocus {...form.getInputProps('name')} />
      {owners.length > 1 && <NativeSelect label="Acts as" data={owners} {...form.getInputProps('userId')} />}
      <NativeSelect label="Expires" data={LIFETIMES} {...form.getInputProps('days')} />
      <NativeSelect label="Access" data={Object.keys(ACCESS)} {...form.getInputProps('access')} />
      {form.values.access === 'Chosen scopes' && (
        <Checkbox.Group label="Scopes" {...form.getInputProps('chosen')}>
          <SimpleGrid cols={{ base: 2, sm: 3 }} spacing="xs" mt="xs">
            {scopesOf(form.values.userId)
              .toSorted()
              .map((scope) => (
                <Checkbox key={scope} value={scope} label={scope} />
              ))}
          </SimpleGrid>
        </Checkbox.Group>
      )}
    </FormDialog>
  );
}
