import { hasEnded, pageOf, type Run, runSchema, runSummarySchema } from '@warren/contracts';
import { useState } from 'react';
import { useApi, useCan } from '../../api/index.ts';

const POLL_MS = 500;

export interface Runs {
  /** The last test run of this draft. */
  test?: Run;
  /** Why that cannot be read. */
  error: unknown;
  /** That, or else the workflow's last run. */
  latest?: Run;
  follow: (testRunId: string | undefined) => void;
}

export function useRuns(workflowId: string | undefined): Runs {
  const [testId, follow] = useState<string>();
  const test = useApi(`/runs/${testId ?? ''}`, runSchema, {
    enabled: testId !== undefined,
    every: (run) => (run && hasEnded(run.status) ? false : POLL_MS),
  });
  const isWanted = useCan('runs:read') && workflowId !== undefined && testId === undefined;
  const list = useApi('/runs', pageOf(runSummarySchema), {
    query: { workflow: workflowId, limit: 1 },
    enabled: isWanted,
  });
  const lastId = isWanted ? list.data?.items[0]?.id : undefined;
  const last = useApi(`/runs/${lastId ?? ''}`, runSchema, { enabled: lastId !== undefined });
  return { test: test.data, error: test.error, latest: test.data ?? last.data, follow };
}
