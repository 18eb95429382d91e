import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { getRunTimeline, hasEnded, type RunOutline, runOutlineSchema } from '@warren/contracts';
import type { z } from 'zod';
import { api, type Query } from '../../api/index.ts';

const LIVE_MS = 600;
/** Someone else, or an error workflow, may retry it. */
const ENDED_MS = 5000;
const KEEP_MS = 30_000;
export const EVENTS_AT_ONCE = 100;

/** An outline is made from all of a run's events, so a long run is asked less often. */
const pauseAfter = ({ status, version }: RunOutline) =>
  hasEnded(status) ? ENDED_MS : Math.min(ENDED_MS, LIVE_MS + version / 10);

/** The run as it is now. Each poll only asks whether it has new events, which costs the same however large it is. */
export function useLatestOutline(runId: string) {
  return useQuery({
    queryKey: ['run', runId],
    async queryFn({ client, queryKey, signal }): Promise<RunOutline> {
      const known = client.getQueryData<RunOutline>(queryKey);
      if (known) {
        const query = { cursor: known.version, limit: 1 };
        const news = await api.get(`/runs/${runId}/timeline`, getRunTimeline.reply, { query, signal });
        if (news.items.length === 0) return known;
      }
      return api.get(`/runs/${runId}/outline`, runOutlineSchema, { signal });
    },
    refetchInterval: ({ state: { data } }) => data !== undefined && pauseAfter(data),
  });
}

interface PastOptions {
  query: Query;
  /** The reply is read again only when this changes. The default is the query. */
  stamp?: unknown;
  enabled?: boolean;
}

/** Reads what has happened, and so cannot change. The last reply stays on the screen until the next has come. */
export function usePast<Reply>(path: string, schema: z.ZodType<Reply>, { query, stamp = query, enabled }: PastOptions) {
  return useQuery({
    queryKey: [path, stamp],
    queryFn: ({ signal }) => api.get(path, schema, { query, signal }),
    enabled,
    staleTime: 'static',
    gcTime: KEEP_MS,
    placeholderData: keepPreviousData,
    // Comparing two outputs of some megabytes would take longer than drawing one.
    structuralSharing: false,
  });
}

/** The run after the event `at`, with the chosen item of each loop. */
export function useShownOutline(latest: RunOutline, at: number | undefined, chosen: Record<string, number>) {
  const items = Object.entries(chosen)
    .map(([loop, index]) => `${loop}[${index}]`)
    .join(',');
  const isLatest = at === undefined && items === '';
  const past = usePast(`/runs/${latest.id}/outline`, runOutlineSchema, {
    query: { at: at ?? Math.max(1, latest.version), items },
    enabled: !isLatest,
  });
  return {
    outline: isLatest ? latest : (past.data ?? latest),
    /** The outline is still that of another moment. */
    isBehind: !isLatest && (past.isPlaceholderData || past.isPending),
    error: isLatest ? null : past.error,
    retry: past.refetch,
  };
}

/** The page of the timeline that holds an event. */
export function useEventsAround({ id, version }: RunOutline, at: number) {
  const cursor = Math.floor(Math.max(0, at - 1) / EVENTS_AT_ONCE) * EVENTS_AT_ONCE;
  const limit = Math.max(1, Math.min(EVENTS_AT_ONCE, version - cursor));
  return usePast(`/runs/${id}/timeline`, getRunTimeline.reply, { query: { cursor, limit }, enabled: version > 0 });
}
