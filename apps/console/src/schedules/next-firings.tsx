import { Stack, Text, Title } from '@mantine/core';
import type { JsonObject } from '@warren/contracts';
import { ApiError } from '../api/index.ts';
import { Loaded, Time } from '../ui/index.ts';
import { usePreview } from './queries.ts';
import classes from './schedules.module.css';
import { hasRule } from './written.ts';

/** The server ends a display with the zone's IANA name, whichever alias it was given. */
function clockOf(display: string): Intl.DateTimeFormat {
  const parts = {
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    year: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
  } as const;
  try {
    return new Intl.DateTimeFormat('en-GB', { ...parts, timeZone: /\(([^()]+)\)$/.exec(display)?.[1] ?? '' });
  } catch {
    // This browser's list of zones is older than the server's.
    return new Intl.DateTimeFormat('en-GB', { ...parts, timeZoneName: 'short' });
  }
}

const Note = ({ children }: { children: string }) => (
  <Text size="sm" c="dimmed">
    {children}
  </Text>
);

function Firings({ cron, display, next }: { cron: string | null; display: string; next: string[] }) {
  const clock = clockOf(display);
  return (
    <>
      <Text size="sm" aria-live="polite">
        {display}
      </Text>
      {cron && (
        <Text size="xs" c="dimmed" className="mono">
          {cron}
        </Text>
      )}
      {next.length === 0 && <Note>It will not fire again. Move its end date to go on.</Note>}
      <ol className={classes.firings} aria-label="Next firings">
        {next.map((instant) => (
          <li key={instant}>
            {clock.format(new Date(instant))}{' '}
            <Text span inherit c="dimmed">
              <Time at={instant} />
            </Text>
          </li>
        ))}
      </ol>
    </>
  );
}

export function NextFirings({ settings, isEnabled }: { settings: JsonObject; isEnabled: boolean }) {
  const preview = usePreview(settings);
  const isRefused = preview.error instanceof ApiError && preview.error.status === 400;
  return (
    <Stack gap={6}>
      <Title order={3}>{isEnabled ? 'Next firings' : 'Next firings, once enabled'}</Title>
      {!hasRule(settings) ? (
        <Note>Write a schedule to see when it fires.</Note>
      ) : isRefused ? (
        <Note>Mend the marked settings to see when it fires.</Note>
      ) : (
        <Loaded query={preview}>{(reply) => <Firings {...reply} />}</Loaded>
      )}
    </Stack>
  );
}
