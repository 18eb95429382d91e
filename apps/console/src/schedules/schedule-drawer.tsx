import { Alert, Button, Drawer, Group, Paper, SimpleGrid, Stack, Text } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import { type Fault, TASK_CONFLICT } from '@warren/contracts';
import { useState } from 'react';
import { ApiError } from '../api/index.ts';
import { faultsFrom } from '../forms/faults.ts';
import { type FormChange, SchemaForm } from '../forms/index.ts';
import { confirm, Loaded, useIsOnTop } from '../ui/index.ts';
import { FiringHistory } from './firing-history.tsx';
import { scheduleFormSchema } from './form-schema.ts';
import { LiveSchedule } from './live-schedule.tsx';
import { NextFirings } from './next-firings.tsx';
import type { ScheduleDrawerProps } from './props.ts';
import { useDeployed, useIsEnabled, usePreview } from './queries.ts';
import { hasRule, isWrittenEnabled, nameOf } from './written.ts';

const UP_FRONT = ['name', 'timezone', 'enabled', 'startDate', 'endDate'];

const enables = (change: FormChange) =>
  change.path[0] === 'enabled' && (change.type !== 'set' || change.value !== false);

function ScheduleSettings({ settings, promptsForTask, onChange, faults = [], at, readOnly }: ScheduleDrawerProps) {
  const [wasRefused, setRefused] = useState(false);
  const { error } = usePreview(settings);
  // The preview answers sooner than the check of the whole file, and finds the same faults in the timing.
  const previewed =
    error instanceof ApiError ? error.faults.map((fault) => ({ ...fault, field: fault.field ?? '' })) : [];
  const found: Fault[] = [...previewed, ...faultsFrom(faults, at)];
  const shown = found.filter(
    ({ field, message }, index) =>
      message !== TASK_CONFLICT && found.findIndex((other) => other.field === field) === index,
  );
  const isConflict = promptsForTask && (wasRefused || isWrittenEnabled(settings));

  function change(edit: FormChange) {
    const isRefused = promptsForTask && enables(edit);
    setRefused(isRefused);
    if (!isRefused) onChange(edit);
  }

  return (
    <SchemaForm
      key={at}
      schema={scheduleFormSchema}
      value={settings}
      onChange={change}
      faults={isConflict ? [...shown, { field: 'enabled', message: TASK_CONFLICT }] : shown}
      templates="none"
      upFront={hasRule(settings) ? UP_FRONT : [...UP_FRONT, 'schedule']}
      readOnly={readOnly}
    />
  );
}

function Contents(props: ScheduleDrawerProps) {
  const { settings, promptsForTask, workflowId, onRemove, onClose, readOnly } = props;
  const { query, schedule } = useDeployed(props, 5000);
  const isEnabled = useIsEnabled(props);
  const undeployed = (
    <Text size="sm" c="dimmed">
      This schedule is not deployed yet. Once it is, you can fire it from here and see its history.
    </Text>
  );
  const askToRemove = (onConfirm: () => void) =>
    confirm({
      title: `Delete the schedule ${nameOf(settings)}?`,
      message: 'It stops firing when you deploy the workflow.',
      action: 'Delete',
      onConfirm,
    });
  return (
    <Stack gap="lg">
      {promptsForTask && (
        <Alert color="yellow" icon={<IconAlertTriangle aria-hidden />}>
          This workflow prompts for a task description, and a schedule cannot ask anyone. Only one of the two can be on.
        </Alert>
      )}
      <SimpleGrid cols={{ base: 1, sm: 2 }} spacing="xl">
        <ScheduleSettings {...props} />
        <Stack gap="md">
          <Paper withBorder p="md">
            <NextFirings settings={settings} isEnabled={isEnabled} />
          </Paper>
          <Paper withBorder p="md">
            {workflowId === undefined ? (
              undeployed
            ) : (
              <Loaded query={query}>
                {() =>
                  schedule ? (
                    <LiveSchedule key={schedule.id} schedule={schedule} promptsForTask={promptsForTask} />
                  ) : (
                    undeployed
                  )
                }
              </Loaded>
            )}
          </Paper>
        </Stack>
      </SimpleGrid>
      {schedule && <FiringHistory scheduleId={schedule.id} />}
      {!readOnly && (
        <Group>
          {onRemove && (
            <Button variant="light" color="red" onClick={() => askToRemove(onRemove)}>
              Delete schedule
            </Button>
          )}
          <Text size="sm" c="dimmed" ml="auto">
            Edits take effect when you deploy.
          </Text>
          <Button variant="default" onClick={onClose}>
            Done
          </Button>
        </Group>
      )}
    </Stack>
  );
}

export function ScheduleDrawer(props: ScheduleDrawerProps) {
  const isOnTop = useIsOnTop();
  return (
    <Drawer
      opened={props.opened}
      onClose={props.onClose}
      closeOnEscape={isOnTop}
      title="Schedule"
      size={760}
      overlayProps={{ backgroundOpacity: 0.25 }}
    >
      <Contents {...props} />
    </Drawer>
  );
}
