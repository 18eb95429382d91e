import { useLocation, useParams } from 'react-router';
import { z } from 'zod';
import { useApi, useCan, workflowSourceSchema } from '../api/index.ts';
import { paths } from '../shell/paths.ts';
import { Empty, ErrorPanel, Loading, Page } from '../ui/index.ts';
import { Editor } from './editor/editor.tsx';
import { useNodeTypes } from './editor/node-types.ts';

const BLANK = 'name: New workflow\ntrigger:\n  type: manual\nnodes: []\n';
const CHECK_FOR_VERSIONS_MS = 15_000;
const back = { to: paths.workflows, label: 'Workflows' };

function Waiting({ error, retry }: { error: unknown; retry: () => unknown }) {
  return (
    <Page title="Workflow" back={back}>
      {error ? <ErrorPanel error={error} retry={retry} /> : <Loading />}
    </Page>
  );
}

export function NewWorkflowScreen() {
  const given = z.object({ source: z.string() }).safeParse(useLocation().state).data;
  const types = useNodeTypes();
  if (!useCan('workflows:write')) {
    return (
      <Page title="New workflow" back={back}>
        <Empty title="Your role cannot make workflows">Ask an admin of your organisation for one that can.</Empty>
      </Page>
    );
  }
  if (!types.data) return <Waiting error={types.error} retry={types.refetch} />;
  return <Editor types={types.data} source={given?.source ?? BLANK} />;
}

export function WorkflowScreen() {
  const { workflowId = '' } = useParams();
  const types = useNodeTypes();
  const live = useApi(paths.workflow(workflowId), workflowSourceSchema, { every: CHECK_FOR_VERSIONS_MS });
  if (!types.data) return <Waiting error={types.error} retry={types.refetch} />;
  // A copy from an earlier visit would start the draft from a version that has been replaced.
  if (!live.data || !live.isFetchedAfterMount) return <Waiting error={live.error} retry={live.refetch} />;
  return <Editor key={workflowId} types={types.data} source={live.data.source} live={live.data} />;
}
