import { Anchor, CloseButton, Text } from '@mantine/core';
import { useHref } from 'react-router';
import { explain } from '../../api/index.ts';
import { paths } from '../../shell/paths.ts';
import { StatusBadge } from '../../ui/index.ts';
import type { Runs } from './use-runs.ts';

export function TestStatus({ runs: { test, error, follow } }: { runs: Runs }) {
  const href = useHref(paths.run(test?.id ?? ''));
  if (!test && !error) return null;
  return (
    <>
      <div role="status">
        {test && !error ? (
          <StatusBadge status={test.status} label={`Test ${test.status}`} />
        ) : (
          <Text size="xs" c="red" lineClamp={2}>
            The test run cannot be read. {explain(error).advice}
          </Text>
        )}
      </div>
      {/* In another tab, so that the draft stays. */}
      {test && (
        <Anchor href={href} target="_blank" size="sm">
          Open run
        </Anchor>
      )}
      <CloseButton size="sm" aria-label="Clear the test run" onClick={() => follow(undefined)} />
    </>
  );
}
