import { Badge, Group } from '@mantine/core';
import { IconLogout } from '@tabler/icons-react';
import type { Session } from '@warren/contracts';
import { api, useAction } from '../api/index.ts';
import { type Column, confirm, Time } from '../ui/index.ts';
import { browserName } from './browser-name.ts';
import { actionsColumn } from './buttons.tsx';
import { useMembers } from './members.ts';

export function useSessionColumns(): Column<Session>[] {
  const { mayManage } = useMembers();
  const end = useAction((id: string) => api.delete(`/sessions/${id}`), { done: 'The session has ended.' });
  const askToEnd = ({ id, email, userAgent }: Session) =>
    confirm({
      title: 'End this session?',
      message: `${email} is signed out of ${browserName(userAgent)}.`,
      action: 'End the session',
      onConfirm: () => end.mutate(id),
    });
  return [
    {
      header: 'Browser',
      cell: ({ userAgent, isCurrent }) => (
        <Group gap="xs">
          <span title={userAgent} className="wrap">
            {browserName(userAgent)}
          </span>
          {isCurrent && <Badge color="green">This one</Badge>}
        </Group>
      ),
    },
    { header: 'Address', cell: ({ address }) => <span className="mono">{address}</span> },
    { header: 'Signed in', cell: ({ createdAt }) => <Time at={createdAt} /> },
    { header: 'Last used', cell: ({ lastUsedAt }) => <Time at={lastUsedAt} /> },
    actionsColumn((session) => [
      !session.isCurrent &&
        mayManage(session.userId) && [`End this session of ${session.email}`, IconLogout, () => askToEnd(session)],
    ]),
  ];
}
