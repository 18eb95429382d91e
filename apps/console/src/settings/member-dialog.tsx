import { Radio, Stack, TextInput } from '@mantine/core';
import { type Role, roles, type User, userSchema } from '@warren/contracts';
import { api } from '../api/index.ts';
import { FormDialog, sentenceCase } from '../ui/index.ts';
import { useMayManageRole } from './members.ts';
import { useDialogForm } from './use-dialog-form.ts';

const MEANINGS: Record<Role, string> = {
  viewer: 'Sees workflows and runs, and calls triggers.',
  user: 'Also builds and runs workflows, and sets secrets.',
  admin: 'Also manages members and AI limits, and sees the audit log.',
  owner: 'Also manages owners.',
};

interface MemberDialogProps {
  member?: User;
  onAdded: (member: User) => void;
  onClose: () => void;
}

export function MemberDialog({ member, onAdded, onClose }: MemberDialogProps) {
  const mayManageRole = useMayManageRole();
  const { form, dialog } = useDialogForm({
    values: { email: member?.email ?? '', name: member?.name ?? '', role: member?.role ?? 'user' },
    save(values) {
      const given = { ...values, name: values.name.trim() || null };
      if (!member) return api.post('/users', userSchema, given);
      // Only what was edited, so that a new name does not undo somebody else's change of the role.
      const changes = Object.entries(given).filter(([field, value]) => member[field as keyof typeof given] !== value);
      return api.patch(`/users/${member.id}`, userSchema, Object.fromEntries(changes));
    },
    done: member && 'The member is saved.',
    onSaved: member ? undefined : onAdded,
    onClose,
  });
  return (
    <FormDialog
      {...dialog}
      title={member ? `Edit ${member.email}` : 'Add a member'}
      submitLabel={member ? 'Save' : 'Add'}
    >
      <TextInput label="Email address" inputMode="email" required data-autofocus {...form.getInputProps('email')} />
      <TextInput label="Name" {...form.getInputProps('name')} />
      <Radio.Group label="Role" {...form.getInputProps('role')}>
        <Stack gap="xs" mt="xs">
          {roles
            .toReversed()
            .filter(mayManageRole)
            .map((role) => (
              <Radio key={role} value={role} label={sentenceCase(role)} description={MEANINGS[role]} />
            ))}
        </Stack>
      </Radio.Group>
    </FormDialog>
  );
}
