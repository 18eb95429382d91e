import { Anchor, Text, Timeline } from '@mantine/core';
import type { StepDetail } from '@warren/contracts';
import { useMemo, useState } from 'react';
import { RunLink } from '../run-link.tsx';
import { passageOf } from './journal.ts';

const CHARACTERS_AT_FIRST = 600;
const CHARACTERS_AT_ONCE = 20_000;

function Excerpt({ text, isCode, isError }: { text: string; isCode?: boolean; isError?: boolean }) {
  const [shown, setShown] = useState(CHARACTERS_AT_FIRST);
  return (
    <Text
      size={isCode ? 'xs' : 'sm'}
      ff={isCode ? 'monospace' : undefined}
      c={isError ? 'red' : undefined}
      style={{ whiteSpace: 'pre-wrap' }}
    >
      {text.slice(0, shown)}{' '}
      {text.length > shown && (
        <Anchor component="button" inherit onClick={() => setShown(shown + CHARACTERS_AT_ONCE)}>
          Show more
        </Anchor>
      )}
    </Text>
  );
}

export function Turns({ journal }: Pick<StepDetail, 'journal'>) {
  const passages = useMemo(() => journal.map(passageOf), [journal]);
  return (
    <Timeline active={passages.length} bulletSize={12} lineWidth={2} mt="xs">
      {passages.map(({ title, note, text, calls, runId, isError }, at) => (
        <Timeline.Item key={at} mt={at === 0 ? 0 : 'md'} color={isError ? 'red' : undefined}>
          <Text size="sm" fw={600} lh={1} mb={4}>
            {title}{' '}
            <Text span size="xs" c="dimmed" lh={1}>
              {note}
              {runId && <RunLink id={runId}>Open its run</RunLink>}
            </Text>
          </Text>
          {text && <Excerpt text={text} isError={isError} />}
          {calls?.map((call, index) => (
            <Excerpt key={index} text={call} isCode />
          ))}
        </Timeline.Item>
      ))}
    </Timeline>
  );
}
