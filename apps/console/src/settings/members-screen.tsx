import { Badge, Group, Text } from '@mantine/core';
import { IconLink, IconLockOff, IconPencil, IconTrash } from '@tabler/icons-react';
import { passwordLinkSchema, sessionSchema, type User, userSchema } from '@warren/contracts';
import { useState } from 'react';
import { api, useAction, useCan, usePages, useSession } from '../api/index.ts';
import {
  confirm,
  Empty,
  formatInstant,
  Page,
  PagedTable,
  revealOnce,
  Section,
  sentenceCase,
  Time,
} from '../ui/index.ts';
import { actionsColumn, AddButton } from './buttons.tsx';
import { MemberDialog } from './member-dialog.tsx';
import { useMayManageRole } from './members.ts';
import { useSessionColumns } from './session-columns.tsx';

function useMemberActions() {
  const link = useAction((id: string) => api.post(`/users/${id}/password-link`, passwordLinkSchema), {
    onSuccess: ({ email, url, expiresAt }) =>
      revealOnce({
        title: `A link for ${email}`,
        values: { 'Password link': url },
        note: `Pass it on yourself. It works once, until ${formatInstant(expiresAt)}.`,
      }),
  });
  const removePassword = useAction((id: string) => api.delete(`/users/${id}/password`), {
    done: 'The password is removed.',
  });
  const remove = useAction((id: string) => api.delete(`/users/${id}`), { done: 'The member is removed.' });
  return {
    offerLink: ({ id, email }: User) =>
      confirm({
        title: `Make a password link for ${email}?`,
        message: 'Whoever opens it chooses their password. It replaces any earlier link. Single sign-on needs none.',
        action: 'Make a link',
        danger: false,
        onConfirm: () => link.mutate(id),
      }),
    askToRemovePassword: ({ id, email }: User) =>
      confirm({
        title: `Remove the password of ${email}?`,
        message: 'Their sessions end, and their link stops working. Their keys stay.',
        action: 'Remove the password',
        onConfirm: () => removePassword.mutate(id),
      }),
    askToRemove: ({ id, email }: User) =>
      confirm({
        title: `Remove ${email}?`,
        message: 'Their sessions end and their keys are revoked. Their workflows stay.',
        action: 'Remove',
        onConfirm: () => remove.mutate(id),
      }),
  };
}

function Sessions() {
  const pages = usePages('/sessions', sessionSchema, { query: { limit: 20 } });
  const columns = useSessionColumns();
  return (
    <Section plain title="Sessions" description="Who is signed in, and from where.">
      <PagedTable
        label="Sessions"
        pages={pages}
        rowKey={({ id }) => id}
        empty={<Empty title="No more sessions" />}
        columns={[{ header: 'Member', cell: ({ email }) => email }, ...columns]}
      />
    </Section>
  );
}

export function MembersScreen() {
  const pages = usePages('/users', userSchema);
  const { userId, organisationName } = useSession();
  const [canRead, canWrite] = [useCan('users:read'), useCan('users:write')];
  const mayManageRole = useMayManageRole();
  const [editing, setEditing] = useState<{ member?: User }>();
  const { offerLink, askToRemovePassword, askToRemove } = useMemberActions();
  const actions = actionsColumn<User>((member) => {
    if (!mayManageRole(member.role)) return [];
    // Nobody locks themselves out by a slip. Their own password is on their account's screen.
    const isOther = member.id !== userId;
    return [
      [`Edit ${member.email}`, IconPencil, () => setEditing({ member })],
      isOther && [`Make a password link for ${member.email}`, IconLink, () => offerLink(member)],
      isOther && [`Remove the password of ${member.email}`, IconLockOff, () => askToRemovePassword(member)],
      isOther && [`Remove ${member.email}`, IconTrash, () => askToRemove(member)],
    ];
  });
  return (
    <Page
      title="Members"
      description={`The people of the organisation ${organisationName}.`}
      actions={canWrite && <AddButton label="Add a member" onClick={() => setEditing({})} />}
    >
      <PagedTable
        label="Members"
        pages={pages}
        rowKey={({ id }) => id}
        empty={<Empty title="No more members" />}
        columns={[
          {
            header: 'Email address',
            cell: ({ id, email }) => (
              <Group gap="xs">
                <Text inherit fw={500} className="wrap">
                  {email}
                </Text>
                {id === userId && <Badge color="gray">You</Badge>}
              </Group>
            ),
          },
          { header: 'Name', cell: ({ name }) => <span className="wrap">{name ?? '–'}</span> },
          { header: 'Role', cell: ({ role }) => sentenceCase(role) },
          { header: 'Added', cell: ({ createdAt }) => <Time at={createdAt} /> },
          canWrite && actions,
        ]}
      />
      {canRead && <Sessions />}
      {editing && <MemberDialog {...editing} onAdded={offerLink} onClose={() => setEditing(undefined)} />}
    </Page>
  );
}
