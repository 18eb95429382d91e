import { Group, Paper, Stack, Text } from '@mantine/core';
import type { StepAttempt } from '@warren/contracts';
import { StatusBadge, Time } from '../../ui/index.ts';
import { durationOf } from '../duration.ts';

export function Attempts({ history }: { history: StepAttempt[] }) {
  return (
    <Stack component="ol" gap="xs" m={0} p={0} aria-label="Attempts">
      {history.map(({ number, status, startedAt, finishedAt, error }, at) => (
        <Paper key={at} component="li" withBorder p="xs" display="block">
          <Group justify="space-between" gap="xs">
            <Text size="sm" fw={600}>
              Attempt {number}
              {at > 0 && number <= (history[at - 1]?.number ?? 0) && ', after a retry of the run'}
            </Text>
            <StatusBadge status={status} />
          </Group>
          <Text size="xs" c="dimmed">
            <Time at={startedAt} exact /> {finishedAt && `· ${durationOf(startedAt, finishedAt)}`}
          </Text>
          {error && (
            <Text size="sm" c="red" mt={4}>
              {error.code}: {error.message}
            </Text>
          )}
        </Paper>
      ))}
    </Stack>
  );
}
