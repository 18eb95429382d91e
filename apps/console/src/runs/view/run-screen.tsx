import { Alert, Anchor, Group } from '@mantine/core';
import { IconCircleX } from '@tabler/icons-react';
import { DRAFT_VERSION, type RunOutline } from '@warren/contracts';
import { Link, useParams } from 'react-router';
import { paths } from '../../shell/paths.ts';
import { CopyIcon, ErrorPanel, Loaded, Page, StatusBadge, Time } from '../../ui/index.ts';
import { RunApprovals } from '../approvals/run-approvals.tsx';
import { durationOf } from '../duration.ts';
import { RunLink, shortId } from '../run-link.tsx';
import { useLatestOutline } from './queries.ts';
import { RunActions } from './run-actions.tsx';
import { RunWorkbench } from './run-workbench.tsx';

const BACK = { to: paths.runs, label: 'Runs' };

function Facts({ run }: { run: RunOutline }) {
  const { id, workflowId, workflowVersion, createdAt, finishedAt, parentRunId, rerunOf } = run;
  const took = durationOf(createdAt, finishedAt);
  return (
    <Group gap="md" style={{ rowGap: 0 }}>
      <Group gap={2}>
        <span className="mono">{shortId(id)}</span>
        <CopyIcon value={id} label="Copy the run's id" />
      </Group>
      {workflowVersion === DRAFT_VERSION ? (
        <span>Test run of a draft</span>
      ) : (
        <Anchor component={Link} to={paths.workflow(workflowId)} inherit underline="always">
          Workflow, version {workflowVersion}
        </Anchor>
      )}
      <Time at={createdAt} exact />
      {took && <span>Took {took}</span>}
      {parentRunId && (
        <span>
          Started by <RunLink id={parentRunId} />
        </span>
      )}
      {rerunOf && (
        <span>
          Repeats <RunLink id={rerunOf.runId} /> from {rerunOf.from ?? 'the start'}
        </span>
      )}
    </Group>
  );
}

function Run({ runId }: { runId: string }) {
  const latest = useLatestOutline(runId);
  const { data: run } = latest;
  if (!run) {
    return (
      <Page title="Run" back={BACK}>
        <Loaded query={latest}>{() => null}</Loaded>
      </Page>
    );
  }
  const badge = (
    <span role="status" aria-label="Status of the run">
      <StatusBadge status={run.status} />
    </span>
  );
  return (
    <Page
      fill
      title={run.workflowName}
      back={BACK}
      badge={badge}
      description={<Facts run={run} />}
      actions={<RunActions run={run} />}
    >
      <ErrorPanel error={latest.error} retry={latest.refetch} />
      {/* A node's failure is shown on the node. */}
      {run.error && !run.error.node && (
        <Alert color="red" icon={<IconCircleX aria-hidden />} title={run.error.code} flex="none">
          {run.error.message}
        </Alert>
      )}
      <RunApprovals run={run} />
      <RunWorkbench latest={run} />
    </Page>
  );
}

export function RunScreen() {
  const { runId = '' } = useParams();
  return <Run key={runId} runId={encodeURIComponent(runId)} />;
}
