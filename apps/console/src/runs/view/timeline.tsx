import { ActionIcon, Button, Group, Slider, Text, UnstyledButton } from '@mantine/core';
import { useCallbackRef } from '@mantine/hooks';
import { IconChevronLeft, IconChevronRight } from '@tabler/icons-react';
import { hasEnded, type RunOutline, type TimelineEntry } from '@warren/contracts';
import { memo, useEffect, useRef } from 'react';
import { formatCount, formatDuration, formatInstant, sentenceCase, type Tone } from '../../ui/index.ts';
import classes from './run.module.css';

interface TimelineProps {
  run: RunOutline;
  /** Those around the position. */
  events: TimelineEntry[];
  position: number | undefined;
  onMove: (version: number | undefined) => void;
}

const TONES: [RegExp, Tone][] = [
  [/Succeeded/, 'green'],
  [/Failed/, 'red'],
  [/Waiting|Pending|Retr/, 'yellow'],
  [/Skipped|Cancelled/, 'gray'],
];

function offsetOf({ at }: TimelineEntry, { createdAt, rerunOf }: RunOutline): string {
  const ms = Date.parse(at) - Date.parse(createdAt);
  return ms < 0 && rerunOf ? 'kept' : `+${formatDuration(Math.max(0, ms))}`;
}

interface EventProps {
  event: TimelineEntry;
  run: RunOutline;
  isCurrent: boolean;
  onChoose: (version: number) => void;
}

const Event = memo(function Event({ event, run, isCurrent, onChoose }: EventProps) {
  const { type, step, attempt, error, at } = event;
  const tone = TONES.find(([pattern]) => pattern.test(type))?.[1] ?? 'blue';
  const details = [attempt !== null && attempt > 1 && `attempt ${attempt}`, error].filter(Boolean).join(', ');
  return (
    <li>
      <UnstyledButton
        className={classes.event}
        aria-current={isCurrent}
        tabIndex={-1}
        onClick={() => onChoose(event.version)}
      >
        <time className={classes.aside} dateTime={at} title={formatInstant(at)}>
          {offsetOf(event, run)}
        </time>
        <span className={classes.dot} style={{ background: `var(--mantine-color-${tone}-6)` }} />
        <span>{sentenceCase(type)}</span> <span className="mono">{step}</span>{' '}
        <span className={classes.aside}>{details}</span>
      </UnstyledButton>
    </li>
  );
});

export function Timeline({ run, events, position, onMove }: TimelineProps) {
  const { version: last } = run;
  const current = position ?? last;
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => {
    // Not `scrollIntoView`, which would move the whole page while a run is live.
    const [frame, row] = [list.current, list.current?.querySelector<HTMLElement>('[aria-current=true]')];
    if (!frame || !row) return;
    const lowest = row.offsetTop + row.offsetHeight - frame.clientHeight;
    frame.scrollTop = Math.min(Math.max(frame.scrollTop, lowest), row.offsetTop);
  }, [current, events]);
  const moveTo = useCallbackRef((version: number) => onMove(version >= last ? undefined : Math.max(1, version)));
  const place = `Event ${formatCount(current)} of ${formatCount(last)}`;

  return (
    <section className={classes.timeline} aria-label="Timeline">
      <Group gap="xs" wrap="nowrap" px="sm" py={6}>
        <ActionIcon aria-label="Previous event" disabled={current <= 1} onClick={() => moveTo(current - 1)}>
          <IconChevronLeft size={18} />
        </ActionIcon>
        <ActionIcon aria-label="Next event" disabled={current >= last} onClick={() => moveTo(current + 1)}>
          <IconChevronRight size={18} />
        </ActionIcon>
        <Slider
          flex={1}
          size="sm"
          min={1}
          max={Math.max(2, last)}
          disabled={last < 2}
          value={current}
          onChange={moveTo}
          label={null}
          thumbLabel="Event"
        />
        <Text size="xs" c="dimmed" className={classes.place}>
          {place}
        </Text>
        <Button size="compact-xs" variant="default" disabled={position === undefined} onClick={() => onMove(undefined)}>
          {hasEnded(run.status) ? 'To the end' : 'Follow live'}
        </Button>
      </Group>
      <ol ref={list} className={classes.events} aria-label="Events" tabIndex={0}>
        {events.map((event) => (
          <Event key={event.version} event={event} run={run} isCurrent={event.version === current} onChoose={moveTo} />
        ))}
      </ol>
    </section>
  );
}
