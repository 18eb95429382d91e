import { formatDuration } from '../ui/format.ts';

/** Nothing until both ends are known. Two replicas' clocks may differ, so it is never less than nought. */
export const durationOf = (start: string | null, end: string | null): string | undefined =>
  start && end ? formatDuration(Math.max(0, Date.parse(end) - Date.parse(start))) : undefined;
