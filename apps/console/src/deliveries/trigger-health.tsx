import { Alert, Group, Text } from '@mantine/core';
import { triggerHealthSchema } from '@warren/contracts';
import { useApi } from '../api/index.ts';
import { StatusBadge, Time } from '../ui/index.ts';

const REFRESH_MS = 5000;

export function TriggerHealth({ workflowId }: { workflowId: string }) {
  const { data, error } = useApi(`/workflows/${encodeURIComponent(workflowId)}/health`, triggerHealthSchema, {
    every: REFRESH_MS,
  });
  if (!data) return null;
  return (
    <>
      <Group gap="xs" ml="auto" h={36} role="group" aria-label="Health of the trigger">
        <Text size="sm" c="dimmed">
          Last success: <Time at={data.lastSuccessAt} fallback="never" />
        </Text>
        <StatusBadge status={error ? 'unknown' : data.status} />
      </Group>
      {data.status === 'failing' && data.lastError && (
        <Alert color="red" w="100%" py="xs" role="group">
          The trigger last failed <Time at={data.lastError.at} />: {data.lastError.message}
        </Alert>
      )}
    </>
  );
}
