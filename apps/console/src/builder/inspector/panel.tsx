import { ActionIcon, Alert, CloseButton, Group, Stack, Text, Title, Tooltip } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import type { Fault, Run } from '@warren/contracts';
import { describeFault } from '../../api/index.ts';
import { Prose } from '../../forms/prose.tsx';
import { lookOf, TypeIcon } from '../../graph/index.ts';
import { Empty, JsonViewer, StatusBadge, Time } from '../../ui/index.ts';
import { stepsByNode } from '../trial/run-data.ts';

interface PanelHeaderProps {
  type: string;
  onRemove?: () => void;
  onClose: () => void;
}

export function PanelHeader({ type, onRemove, onClose }: PanelHeaderProps) {
  return (
    <Group gap="xs" px="md" h={50} flex="none" wrap="nowrap">
      <TypeIcon type={type} size={28} />
      <Title order={2} flex={1} lineClamp={1}>
        {lookOf(type).label}
      </Title>
      {onRemove && (
        <Tooltip label="Delete node">
          <ActionIcon aria-label="Delete node" onClick={onRemove}>
            <IconTrash size={16} />
          </ActionIcon>
        </Tooltip>
      )}
      <CloseButton aria-label="Back to the workflow's settings" onClick={onClose} />
    </Group>
  );
}

/** For those that no field shows. */
export function FaultList({ faults }: { faults: readonly Fault[] }) {
  return faults.map((fault, at) => (
    <Alert key={at} color="red" p="xs">
      <Prose>{describeFault(fault)}</Prose>
    </Alert>
  ));
}

export function LastOutput({ run, id }: { run?: Run; id: string }) {
  const step = stepsByNode(run).get(id);
  if (!run || !step) return <Empty title="No output yet">Make a test run to see what this node gives.</Empty>;
  return (
    <Stack gap="sm">
      <Group gap="xs">
        <StatusBadge status={step.status} />
        <Text size="xs" c="dimmed">
          <Time at={run.createdAt} />
        </Text>
      </Group>
      {step.error && (
        <Alert color="red" title={step.error.code} p="xs">
          {step.error.message}
        </Alert>
      )}
      {step.status === 'succeeded' && <JsonViewer value={step.output} label={`Output of ${id}`} />}
    </Stack>
  );
}
