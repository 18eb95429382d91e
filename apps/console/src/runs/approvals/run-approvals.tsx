import { Alert, Group, Stack, Text } from '@mantine/core';
import { IconUserCheck } from '@tabler/icons-react';
import { hasEnded, listApprovals, type RunOutline } from '@warren/contracts';
import { useState } from 'react';
import { useApi, useCan } from '../../api/index.ts';
import { ErrorPanel, Time } from '../../ui/index.ts';
import { DecisionButtons, DecisionDialog, type Verdict } from './decision.tsx';

const REFRESH_MS = 1500;
const MOST_SHOWN = 2;

/** The oldest of the run's requests that wait for a person. */
export function RunApprovals({ run: { id, status, nodes } }: { run: RunOutline }) {
  const mayAsk = !hasEnded(status) && nodes.some(({ type }) => type === 'approval');
  const waiting = useApi('/approvals', listApprovals.reply, {
    query: { run: id, limit: MOST_SHOWN },
    enabled: mayAsk,
    every: REFRESH_MS,
  });
  const [verdict, setVerdict] = useState<Verdict>();
  const canDecide = useCan('runs:write');
  const approvals = (mayAsk ? waiting.data?.items : undefined) ?? [];
  return (
    <>
      {mayAsk && <ErrorPanel error={waiting.error} retry={waiting.refetch} />}
      {approvals.map((approval) => (
        <Alert key={approval.id} color="yellow" icon={<IconUserCheck aria-hidden />} flex="none" py="xs">
          <Group wrap="nowrap">
            <Stack gap={0} flex={1} miw={0}>
              <Text size="sm" fw={600} lineClamp={2}>
                {approval.message}
              </Text>
              <Text size="xs">
                {approval.step} waits for a decision, and expires <Time at={approval.expiresAt} />.
              </Text>
            </Stack>
            {canDecide && <DecisionButtons approval={approval} onChoose={setVerdict} />}
          </Group>
        </Alert>
      ))}
      {verdict && <DecisionDialog verdict={verdict} onClose={() => setVerdict(undefined)} />}
    </>
  );
}
