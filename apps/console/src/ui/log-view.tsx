import { Button, Group, NativeSelect, Paper, Stack, Switch, TextInput } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { downloadText } from './download.ts';
import { formatCount } from './format.ts';
import classes from './log-view.module.css';
import { Empty, Loaded } from './states.tsx';

const LENGTHS = [200, 1000, 5000].map((count) => ({ value: String(count), label: `Last ${formatCount(count)} lines` }));
const FOLLOW_MS = 3000;
// eslint-disable-next-line no-control-regex -- a terminal's colours
const COLOUR_CODE = /\u001b\[[\d;]*m/g;

export function LogText({ label, text, tail }: { label: string; text: string; tail?: boolean }) {
  return (
    <pre className={`${classes.text} mono`} data-tail={tail} role="group" aria-label={label} tabIndex={0}>
      <span>{text}</span>
    </pre>
  );
}

/** How much of a log to read, and how often. */
export function useLogReading() {
  const [length, setLength] = useState('200');
  const [isFollowing, setFollowing] = useState(true);
  return { length, setLength, isFollowing, setFollowing, every: isFollowing ? FOLLOW_MS : undefined };
}

interface LogViewProps<Reply> {
  name: string;
  reading: ReturnType<typeof useLogReading>;
  query: UseQueryResult<Reply>;
  linesOf: (reply: Reply) => string[];
  /** Further controls. */
  children?: ReactNode;
}

export function LogView<Reply>({ name, reading, query, linesOf, children }: LogViewProps<Reply>) {
  const [filter, setFilter] = useState('');
  const lines = (query.data ? linesOf(query.data) : []).map((line) => line.replace(COLOUR_CODE, ''));
  const shown = lines.filter((line) => line.toLowerCase().includes(filter.toLowerCase()));
  return (
    <Stack gap="sm">
      <Group gap="sm">
        <TextInput
          type="search"
          aria-label="Filter the lines"
          placeholder="Filter the lines"
          flex="1 1 12rem"
          value={filter}
          onChange={({ currentTarget }) => setFilter(currentTarget.value)}
        />
        <NativeSelect
          aria-label="Length"
          data={LENGTHS}
          value={reading.length}
          onChange={({ currentTarget }) => reading.setLength(currentTarget.value)}
        />
        {children}
        <Switch
          label="Follow"
          checked={reading.isFollowing}
          onChange={({ currentTarget }) => reading.setFollowing(currentTarget.checked)}
        />
        <Button
          variant="default"
          disabled={shown.length === 0}
          onClick={() => downloadText(`${name}.log`, shown.join('\n'))}
        >
          Download
        </Button>
      </Group>
      <Loaded query={query}>
        {() =>
          shown.length > 0 ? (
            <LogText tail label={`Log of ${name}`} text={shown.join('\n')} />
          ) : (
            <Paper withBorder>
              <Empty title={lines.length > 0 ? 'No line matches the filter' : 'Nothing has been logged'} />
            </Paper>
          )
        }
      </Loaded>
    </Stack>
  );
}
