import { Text } from '@mantine/core';
import { structuredPatch } from 'diff';
import { Fragment, useMemo } from 'react';
import classes from './differences.module.css';

const COMPARE_MS = 500;
const MOST_LINES = 2000;

export function Differences({ from, to, label }: { from: string; to: string; label: string }) {
  const hunks = useMemo(
    () => structuredPatch('', '', from, to, undefined, undefined, { context: 3, timeout: COMPARE_MS })?.hunks,
    [from, to],
  );
  const isTooMuch = !hunks || hunks.flatMap(({ lines }) => lines).length > MOST_LINES;
  if (isTooMuch || hunks.length === 0) {
    return (
      <Text size="sm" c="dimmed">
        {isTooMuch
          ? 'The files differ in too many lines to show. Download them to compare.'
          : 'The files are the same.'}
      </Text>
    );
  }
  return (
    <div className={classes.differences} role="region" aria-label={label} tabIndex={0}>
      {hunks.map(({ newStart, lines }) => (
        <Fragment key={newStart}>
          <div className={classes.place}>Line {newStart}</div>
          {lines.map((line, at) => {
            const Line = line.startsWith('+') ? 'ins' : line.startsWith('-') ? 'del' : 'div';
            return !line.startsWith('\\') && <Line key={at}>{`${line.charAt(0)} ${line.slice(1)}`}</Line>;
          })}
        </Fragment>
      ))}
    </div>
  );
}
