import { Button, Drawer, Group, Stack, Table, Text, Title } from '@mantine/core';
import { IconPlayerPlay } from '@tabler/icons-react';
import { type Delivery, getDeliveryContent, replayDelivery } from '@warren/contracts';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, useAction, useApi, useCan } from '../api/index.ts';
import { RunLink } from '../runs/run-link.tsx';
import { StoredFiles } from '../runs/step/stored-files.tsx';
import { paths } from '../shell/paths.ts';
import { confirm, ErrorPanel, JsonViewer, Loaded, StatusBadge, Time, useFocusReturn, useIsOnTop } from '../ui/index.ts';

function Replayable({ delivery: { id, workflowId, outcome } }: { delivery: Delivery }) {
  const path = `/workflows/${workflowId}/deliveries/${id}`;
  const content = useApi(`${path}/content`, getDeliveryContent.reply, { fresh: true });
  const navigate = useNavigate();
  const replay = useAction(() => api.post(`${path}/replay`, replayDelivery.reply), {
    inline: true,
    onSuccess: ({ runId }) => void navigate(paths.run(runId)),
  });
  const consequence =
    outcome === 'accepted'
      ? 'It has started a run before, so whatever the workflow sends or writes will happen a second time.'
      : 'It gets one run, even if it is replayed again or its sender repeats it under the same id.';
  const ask = () =>
    confirm({
      title: 'Replay this delivery?',
      message: `The current version of the workflow runs with what it brought. ${consequence}`,
      action: 'Start the run',
      danger: false,
      onConfirm: () => replay.mutate(),
    });
  return (
    <>
      <Group justify="space-between">
        <Title order={3}>What it brought</Title>
        {useCan('runs:write') && (
          <Button
            size="xs"
            leftSection={<IconPlayerPlay size={14} aria-hidden />}
            loading={replay.isPending}
            onClick={ask}
          >
            Replay
          </Button>
        )}
      </Group>
      <ErrorPanel error={replay.error} />
      <Loaded query={content}>
        {({ input }) => (
          <>
            <StoredFiles value={input} />
            <JsonViewer label="Delivery" value={input} maxHeight="55vh" />
          </>
        )}
      </Loaded>
    </>
  );
}

export function DeliveryDrawer({ delivery, onClose }: { delivery: Delivery; onClose: () => void }) {
  useFocusReturn();
  const isOnTop = useIsOnTop();
  const { outcome, receivedAt, reason, eventType, clientAddress, runId, replay, isReplayable } = delivery;
  const facts: Record<string, ReactNode> = {
    Outcome: <StatusBadge status={outcome} />,
    Reason: reason,
    Received: <Time at={receivedAt} exact />,
    Event: eventType,
    Sender: clientAddress,
    Run: runId && <RunLink id={runId} />,
    'Replayed by': replay?.by,
  };
  return (
    <Drawer opened position="right" size="lg" title="Delivery" onClose={onClose} closeOnEscape={isOnTop}>
      <Stack>
        <Table withRowBorders={false} verticalSpacing={4} horizontalSpacing={0} style={{ overflowWrap: 'anywhere' }}>
          <Table.Tbody>
            {Object.entries(facts)
              .filter(([, value]) => Boolean(value))
              .map(([name, value]) => (
                <Table.Tr key={name}>
                  <Table.Th scope="row" w={110}>
                    {name}
                  </Table.Th>
                  <Table.Td>{value}</Table.Td>
                </Table.Tr>
              ))}
          </Table.Tbody>
        </Table>
        {isReplayable ? (
          <Replayable delivery={delivery} />
        ) : (
          <Text size="sm" c="dimmed">
            {outcome === 'duplicate'
              ? 'A duplicate is not kept. To run it again, replay the delivery that was accepted.'
              : 'What it brought was not kept, so it cannot be replayed. Mend the cause, and have the sender deliver it again.'}
          </Text>
        )}
      </Stack>
    </Drawer>
  );
}
