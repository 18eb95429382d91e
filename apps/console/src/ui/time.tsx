import { useForceUpdate, useInterval } from '@mantine/hooks';
import { formatDistance, formatInstant } from './format.ts';

/** How long ago or ahead, with the exact time as its title. `exact` swaps the two. */
export function Time({ at, exact, fallback = '–' }: { at?: string | null; exact?: boolean; fallback?: string }) {
  useInterval(useForceUpdate(), 30_000, { autoInvoke: true });
  if (!at) return fallback;
  const [instant, distance] = [formatInstant(at), formatDistance(at, Date.now())];
  return (
    <time dateTime={at} title={exact ? distance : instant}>
      {exact ? instant : distance}
    </time>
  );
}
