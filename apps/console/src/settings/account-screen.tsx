import { Button, PasswordInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { nothingSchema, PASSWORD_LENGTH, sessionSchema } from '@warren/contracts';
import { api, fieldFault, useAll, useSession } from '../api/index.ts';
import { DataTable, Empty, FormDialog, Loaded, Page, Section } from '../ui/index.ts';
import { useSessionColumns } from './session-columns.tsx';
import { useDialogForm } from './use-dialog-form.ts';

function PasswordDialog({ onClose }: { onClose: () => void }) {
  const { email } = useSession();
  const { form, dialog } = useDialogForm({
    values: { currentPassword: '', password: '', again: '' },
    async save({ currentPassword, password, again }) {
      if (password !== again) throw fieldFault('again', 'The two passwords differ.');
      await api.put('/me/password', nothingSchema, { password, ...(currentPassword && { currentPassword }) });
    },
    done: 'Your password is changed.',
    onClose,
  });
  return (
    <FormDialog {...dialog} title="Change your password" submitLabel="Change">
      {/* Tells a password manager whose password this is. */}
      <input hidden readOnly autoComplete="username" value={email} />
      <PasswordInput
        label="Current password"
        description="Leave it empty if you have none."
        autoComplete="current-password"
        data-autofocus
        {...form.getInputProps('currentPassword')}
      />
      <PasswordInput
        label="New password"
        description={`At least ${PASSWORD_LENGTH.min} characters.`}
        autoComplete="new-password"
        required
        {...form.getInputProps('password')}
      />
      <PasswordInput label="The same again" autoComplete="new-password" required {...form.getInputProps('again')} />
    </FormDialog>
  );
}

export function AccountScreen() {
  const { userId, email, role, organisationName } = useSession();
  const sessions = useAll('/sessions', sessionSchema);
  const columns = useSessionColumns();
  const [isChanging, changing] = useDisclosure();
  return (
    <Page title="Your account" description={`${email}, with the role ${role} in the organisation ${organisationName}.`}>
      <Section
        title="Password"
        description="Changing it ends your other sessions, and leaves your keys alone."
        actions={
          <Button variant="default" onClick={changing.open}>
            Change your password
          </Button>
        }
      />
      <Section plain title="Your sessions" description="End any that you do not recognise, then change your password.">
        <Loaded query={sessions}>
          {(all) => (
            <DataTable
              label="Your sessions"
              items={all.filter((session) => session.userId === userId)}
              rowKey={({ id }) => id}
              empty={<Empty title="No sessions" />}
              columns={columns}
            />
          )}
        </Loaded>
      </Section>
      {isChanging && <PasswordDialog onClose={changing.close} />}
    </Page>
  );
}
