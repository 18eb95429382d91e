import { Anchor, Button, Group, Stack, Text, Textarea, Title } from '@mantine/core';
import { IconBolt } from '@tabler/icons-react';
import { fireSchedule, type Schedule, scheduleSchema } from '@warren/contracts';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { api, fieldErrors, useAction, useCan } from '../api/index.ts';
import { paths } from '../shell/paths.ts';
import { ErrorPanel, formatCount, StatusBadge, Time } from '../ui/index.ts';

const Figure = ({ label, children }: { label: string; children: ReactNode }) => (
  <Group justify="space-between" fz="sm">
    <Text component="dt" inherit c="dimmed">
      {label}
    </Text>
    <dd>{children}</dd>
  </Group>
);

/** The schedule as it is deployed, whatever the draft says. */
export function LiveSchedule({ schedule, promptsForTask }: { schedule: Schedule; promptsForTask: boolean }) {
  const { id, enabled, health, display, fireCount, lastFiredAt, nextFireAt } = schedule;
  const [canFire, canPause] = [useCan('runs:write'), useCan('workflows:write')];
  const [task, setTask] = useState('');
  const fire = useAction(
    () => api.post(`/schedules/${id}/fire`, fireSchedule.reply, task.trim() ? { taskDescription: task } : {}),
    { inline: true },
  );
  const toggle = useAction(() => api.post(`/schedules/${id}/${enabled ? 'disable' : 'enable'}`, scheduleSchema), {
    inline: true,
  });
  // The deployed version may ask for a task although the draft no longer does.
  const taskFault = fieldErrors(fire.error).taskDescription;
  const asksForTask = promptsForTask || task !== '' || taskFault !== undefined;
  return (
    <Stack gap="xs">
      <Group justify="space-between">
        <Title order={3}>Deployed</Title>
        <StatusBadge status={health.status === 'failing' ? 'failing' : enabled ? 'enabled' : 'disabled'} />
      </Group>
      <Text size="sm">{display}</Text>
      <Stack component="dl" gap={4} m={0}>
        <Figure label="Fire count">{formatCount(fireCount)}</Figure>
        <Figure label="Last fired">
          <Time at={lastFiredAt} fallback="Never" />
        </Figure>
        <Figure label="Next fire">
          <Time at={nextFireAt} fallback="None" />
        </Figure>
      </Stack>
      {health.status === 'failing' && (
        <Text size="sm" c="red">
          {health.lastError?.message}
        </Text>
      )}
      {canFire && asksForTask && (
        <Textarea
          label="Task description"
          autosize
          minRows={2}
          value={task}
          error={taskFault}
          onChange={({ currentTarget }) => setTask(currentTarget.value)}
        />
      )}
      <Group gap="xs">
        {canFire && (
          <Button
            size="xs"
            leftSection={<IconBolt size={14} aria-hidden />}
            loading={fire.isPending}
            onClick={() => fire.mutate()}
          >
            Fire Now
          </Button>
        )}
        {canPause && (
          <Button size="xs" variant="default" loading={toggle.isPending} onClick={() => toggle.mutate()}>
            {enabled ? 'Pause' : 'Resume'}
          </Button>
        )}
        <Text size="sm" role="status">
          {fire.data && (
            <Anchor component={Link} to={paths.run(fire.data.runId)}>
              Open its run
            </Anchor>
          )}
        </Text>
      </Group>
      <ErrorPanel error={taskFault ? null : fire.error} />
      <ErrorPanel error={toggle.error} />
    </Stack>
  );
}
