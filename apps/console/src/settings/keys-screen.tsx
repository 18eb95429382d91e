import { Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconGauge, IconKey, IconTrash } from '@tabler/icons-react';
import { type ApiKey, apiKeySchema } from '@warren/contracts';
import { useState } from 'react';
import { api, useAction, useCan, usePages } from '../api/index.ts';
import { confirm, Empty, Page, PagedTable, StatusBadge, Time } from '../ui/index.ts';
import { actionsColumn, AddButton } from './buttons.tsx';
import { KeyDialog } from './key-dialog.tsx';
import { KeyLimitsDialog } from './key-limits-dialog.tsx';
import { useMembers } from './members.ts';

function Scopes({ scopes }: { scopes: string[] }) {
  const list = (
    <Text size="xs" maw={280} className="mono">
      {scopes.join(', ')}
    </Text>
  );
  if (scopes.length <= 2) return list;
  return (
    <details>
      <summary>{scopes.length} scopes</summary>
      {list}
    </details>
  );
}

function Expiry({ at }: { at: string | null }) {
  return at && Date.parse(at) < Date.now() ? (
    <StatusBadge status="expired" tone="red" />
  ) : (
    <Time at={at} fallback="Never" />
  );
}

export function KeysScreen() {
  const pages = usePages('/keys', apiKeySchema);
  const { memberOf, mayManage } = useMembers();
  const [canWrite, seesAll] = [useCan('keys:write'), useCan('users:read')];
  const [isCreating, creating] = useDisclosure();
  const [limited, setLimited] = useState<ApiKey>();
  const revoke = useAction((id: string) => api.delete(`/keys/${id}`), { done: 'The key is revoked.' });
  const askToRevoke = ({ id, name, prefix }: ApiKey) =>
    confirm({
      title: `Revoke ${name}?`,
      message: `Whatever uses it is refused from now on.${prefix === null ? ' This is the admin key, which the warren command may be using.' : ''}`,
      action: 'Revoke',
      onConfirm: () => revoke.mutate(id),
    });
  return (
    <Page
      title="API keys"
      description="For programs, the warren command and the AI gateway. A key never exceeds its member's role."
      actions={canWrite && <AddButton label="New key" onClick={creating.open} />}
    >
      <PagedTable
        label="API keys"
        pages={pages}
        rowKey={({ id }) => id}
        empty={
          <Empty icon={IconKey} title="No keys yet">
            Make one for each program that calls Warren.
          </Empty>
        }
        columns={[
          {
            header: 'Name',
            cell: ({ name }) => (
              <Text inherit fw={500} className="wrap">
                {name}
              </Text>
            ),
          },
          {
            header: 'Key',
            cell: ({ prefix }) => <span className="mono">{prefix ? `${prefix}…` : 'WARREN_ADMIN_KEY'}</span>,
          },
          seesAll && { header: 'Member', cell: ({ userId }) => memberOf(userId)?.email },
          { header: 'Access', cell: ({ scopes }) => <Scopes scopes={scopes} /> },
          { header: 'Created', cell: ({ createdAt }) => <Time at={createdAt} /> },
          { header: 'Expires', cell: ({ expiresAt }) => <Expiry at={expiresAt} /> },
          actionsColumn<ApiKey>((key) => [
            [`AI limits of ${key.name}`, IconGauge, () => setLimited(key)],
            canWrite && mayManage(key.userId) && [`Revoke ${key.name}`, IconTrash, () => askToRevoke(key)],
          ]),
        ]}
      />
      {isCreating && <KeyDialog onClose={creating.close} />}
      {limited && <KeyLimitsDialog apiKey={limited} onClose={() => setLimited(undefined)} />}
    </Page>
  );
}
