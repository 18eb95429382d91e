import { ThemeIcon } from '@mantine/core';
import { IconAlertTriangleFilled, IconClock } from '@tabler/icons-react';
import type { ScheduleCardProps } from './props.ts';
import { useIsEnabled, usePreview } from './queries.ts';
import classes from './schedules.module.css';
import { nameOf, writtenTiming } from './written.ts';

/** It is made of spans, because it stands in a button. */
export function ScheduleCard(props: ScheduleCardProps) {
  const { settings, promptsForTask } = props;
  const isEnabled = useIsEnabled(props);
  const timing = usePreview(settings).data?.display ?? writtenTiming(settings);
  const state = isEnabled ? 'Enabled' : 'Disabled';
  return (
    <span className={classes.card}>
      <ThemeIcon component="span" variant="light" size={34} radius="25%">
        <IconClock size={20} aria-hidden />
      </ThemeIcon>
      <span className={classes.words}>
        <span className={classes.name}>{settings.name === undefined ? 'Schedule' : nameOf(settings)}</span>{' '}
        <span className={classes.timing} title={timing}>
          {timing}
        </span>{' '}
        {promptsForTask && (
          <span className={classes.conflict}>
            <IconAlertTriangleFilled size={11} aria-hidden /> Conflicts with task prompt
          </span>
        )}
      </span>
      <span className={classes.dot} data-enabled={isEnabled} role="img" aria-label={state} title={state} />
    </span>
  );
}
