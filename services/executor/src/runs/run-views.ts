import {
  hasEnded,
  type Json,
  type NodeRun,
  type Run as RunView,
  type RunReply,
  type RunSummary,
} from '@warren/contracts';
import type { Concealed } from '../secrets/concealed.ts';
import type { CompiledWorkflow } from '../workflow-file/workflow.ts';
import type { Run, RunState, Step } from './run-state.ts';
import type { RunRow } from './run-stream.ts';

export function summaryOf(id: string, { origin, status, finishedAt }: Run): RunSummary {
  const { workflowId, workflowVersion, at: createdAt } = origin;
  return { id, workflowId, workflowVersion, status, createdAt, finishedAt };
}

export function summaryOfRow({ id, workflowId, workflowVersion, status, createdAt, finishedAt }: RunRow): RunSummary {
  const times = { createdAt: createdAt.toISOString(), finishedAt: finishedAt?.toISOString() ?? null };
  return { id, workflowId, workflowVersion, status, ...times };
}

const nodeRunOf = (step: Omit<Step, 'status'> & Pick<NodeRun, 'status'>): NodeRun => ({
  status: step.status,
  output: step.output?.value ?? null,
  error: step.error ?? null,
  attempts: step.attempts,
  startedAt: step.startedAt ?? null,
  finishedAt: step.finishedAt ?? null,
});

export function viewOf(id: string, run: Run, { name, graph }: CompiledWorkflow): RunView {
  const unreached = nodeRunOf({ status: hasEnded(run.status) ? 'skipped' : 'queued', attempts: 0 });
  const nodes = new Map(graph.ids.map((node) => [node, unreached]));
  for (const [key, step] of run.steps) nodes.set(key, nodeRunOf(step));
  const { error, origin } = run;
  return {
    ...summaryOf(id, run),
    workflowName: name,
    parentRunId: origin.parent?.runId ?? null,
    trigger: origin.trigger,
    nodes: Object.fromEntries(nodes),
    error,
  };
}

/** The output of the step that answered the caller. */
export const responseOf = (run: RunState): Concealed | undefined =>
  run.replyStep === undefined ? undefined : run.steps.get(run.replyStep)?.output;

/** The body of its answer, or else the output of the last node that ran. Its own secrets stay masked. */
export function resultOf(run: Run, { graph }: CompiledWorkflow): Json {
  const response = responseOf(run)?.value as { body: Json } | undefined;
  const last = graph.ids.map((id) => run.steps.get(id)?.output).findLast(Boolean);
  return response ? response.body : (last?.value ?? null);
}

export const asReply = (response: Concealed['value']) => ({ kind: 'response', ...(response as object) }) as RunReply;

export function endingOf({ status }: RunState): RunReply | undefined {
  return status === 'succeeded' || status === 'failed' || status === 'cancelled'
    ? { kind: 'ended', status }
    : undefined;
}
