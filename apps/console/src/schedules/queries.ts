import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type JsonObject, previewSchedule, scheduleSchema, stringifyJson } from '@warren/contracts';
import { useMemo } from 'react';
import { z } from 'zod';
import { api, useAll, useApi } from '../api/index.ts';
import type { ScheduleCardProps } from './props.ts';
import { hasRule, isWrittenEnabled, nameOf, scheduleIn, timingOf } from './written.ts';

const sourceSchema = z.looseObject({ source: z.string() });

/** What the server makes of the timing in the draft, once the typing has paused. */
export function usePreview(settings: JsonObject) {
  const [timing] = useDebouncedValue(hasRule(settings) ? stringifyJson(timingOf(settings)) : '', 250);
  return useQuery({
    queryKey: ['/schedules/preview', timing],
    queryFn: ({ signal }) => api.post('/schedules/preview', previewSchedule.reply, timing, { signal }),
    enabled: timing !== '',
    placeholderData: timing === '' ? undefined : keepPreviousData,
    refetchInterval: 30_000,
  });
}

export function useDeployed({ settings, workflowId }: ScheduleCardProps, every?: number) {
  const query = useAll('/schedules', scheduleSchema, {
    query: { workflow: workflowId },
    enabled: workflowId !== undefined,
    every,
  });
  // Without a workflow, the cache may hold another screen's list of everybody's schedules.
  const schedule = query.data?.find((each) => each.workflowId === workflowId && each.name === nameOf(settings));
  return { query, schedule };
}

/** A pause outlasts deployments until one changes `enabled`, so it counts unless the draft has changed that. */
export function useIsEnabled(props: ScheduleCardProps): boolean {
  const { settings, workflowId = '' } = props;
  const { schedule } = useDeployed(props);
  const [name, written] = [nameOf(settings), isWrittenEnabled(settings)];
  const differs = schedule !== undefined && schedule.enabled !== written;
  const source = useApi(`/workflows/${workflowId}`, sourceSchema, { enabled: differs }).data?.source;
  const deployed = useMemo(() => (differs && source ? scheduleIn(source, name) : undefined), [differs, source, name]);
  return deployed && isWrittenEnabled(deployed) === written ? !written : written;
}
