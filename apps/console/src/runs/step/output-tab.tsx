import { Alert, Stack, Text } from '@mantine/core';
import type { StepDetail } from '@warren/contracts';
import { JsonViewer, Time } from '../../ui/index.ts';
import { RunLink } from '../run-link.tsx';
import { StoredFiles } from './stored-files.tsx';

const WITHOUT_OUTPUT: Partial<Record<StepDetail['status'], string>> = {
  queued: 'The run has not come this far.',
  running: 'It is under way.',
  waiting: 'It is waiting.',
  skipped: 'It did not run: its branch was not taken, or the run ended first.',
  cancelled: 'It was stopped before it finished.',
};

export function OutputTab({ detail: { status, output, error, until, childRunId } }: { detail: StepDetail }) {
  return (
    <Stack gap="sm">
      {error && (
        <Alert color="red" title={error.code} role="group">
          {error.message}
        </Alert>
      )}
      {error?.details !== undefined && <JsonViewer label="Details of the error" value={error.details} />}
      {status in WITHOUT_OUTPUT && (
        <Text size="sm" c="dimmed">
          {WITHOUT_OUTPUT[status]}{' '}
          {until && (
            <>
              {error ? 'The next attempt is at' : 'It goes on by'} <Time at={until} exact />.
            </>
          )}
        </Text>
      )}
      {childRunId && (
        <Text size="sm">
          <RunLink id={childRunId}>Open the sub-workflow&apos;s run</RunLink>
        </Text>
      )}
      {status === 'succeeded' && (
        <>
          <StoredFiles value={output} />
          <JsonViewer label="Output" value={output} maxHeight="52vh" />
        </>
      )}
    </Stack>
  );
}
