import { hasEnded, type NodeRun, type OutlineNode, type RunOutline } from '@warren/contracts';
import { summaryOf } from '../runs/run-views.ts';
import { itemPrefix } from '../runs/step-keys.ts';
import { type CompiledWorkflow, ERROR_PORT, type Graph } from '../workflow-file/workflow.ts';
import { itemCountOf, type RecalledRun } from './recall.ts';

type Status = NodeRun['status'];

const MOST_TELLING_FIRST: Status[] = ['failed', 'running', 'waiting', 'cancelled'];

export const unreachedStatus = ({ status }: RecalledRun): Status => (hasEnded(status) ? 'skipped' : 'queued');

/** `null` until the loop has its items. */
export function itemStatusesOf(run: RecalledRun, loopKey: string, body: Graph): Status[] | null {
  const count = itemCountOf(run, loopKey);
  if (count === undefined) return null;
  return Array.from({ length: count }, (_, index) => {
    const steps = body.ids.map((id) => run.steps.get(itemPrefix(loopKey, index) + id));
    if (!steps.some(Boolean)) return unreachedStatus(run);
    const statuses = new Set<Status | undefined>(steps.map((step) => (step?.isHandled ? 'succeeded' : step?.status)));
    const unfinished = hasEnded(run.status) ? 'cancelled' : 'running';
    const telling = MOST_TELLING_FIRST.find((status) => statuses.has(status));
    return telling ?? (statuses.has(undefined) ? unfinished : 'succeeded');
  });
}

function itemToShow(run: RecalledRun, loopKey: string, body: Graph, chosen: Map<string, number>): OutlineNode['item'] {
  const statuses = itemStatusesOf(run, loopKey, body);
  if (!statuses) return null;
  const telling = MOST_TELLING_FIRST.map((status) => statuses.indexOf(status)).find((index) => index >= 0);
  const index = Math.min(chosen.get(loopKey) ?? telling ?? 0, statuses.length - 1);
  return { index: Math.max(0, index), count: statuses.length };
}

/** By loop key, the index that a text like `each[3],each[3].inner[0]` names. */
const chosenItems = (text: string) =>
  new Map(text.matchAll(/(?<=^|,)([^,]+)\[(\d{1,9})\](?=,|$)/g).map(([, key = '', index]) => [key, Number(index)]));

function nodesOf(
  run: RecalledRun,
  graph: Graph,
  chosen: Map<string, number>,
  prefix = '',
  loop?: string,
): OutlineNode[] {
  const inFileOrder = graph.nodes.toSorted((a, b) => graph.ids.indexOf(a.id) - graph.ids.indexOf(b.id));
  return inFileOrder.flatMap(({ id, type, description, inputs, followsStart, written, body }) => {
    const key = prefix + id;
    const step = run.steps.get(key);
    const item = body ? itemToShow(run, key, body, chosen) : null;
    const node: OutlineNode = {
      id,
      type: type.type,
      description: description ?? null,
      loop: loop ?? null,
      after: followsStart ? [{ node: loop ?? 'trigger' }, ...inputs] : inputs,
      ports: type.ports?.(written) ?? [],
      step: key,
      status: step?.status ?? unreachedStatus(run),
      attempts: step?.attempts ?? 0,
      startedAt: step?.startedAt ?? null,
      finishedAt: step?.finishedAt ?? null,
      port: step?.isHandled ? ERROR_PORT : (step?.port ?? null),
      item,
    };
    return body ? [node, ...nodesOf(run, body, chosen, itemPrefix(key, item?.index ?? 0), id)] : [node];
  });
}

export function outlineOf(
  id: string,
  version: number,
  run: RecalledRun,
  workflow: CompiledWorkflow,
  items = '',
): RunOutline {
  const { parent, rerunOf } = run.origin;
  const { error } = run;
  return {
    ...summaryOf(id, run),
    workflowName: workflow.name,
    error: error && { code: error.code, message: error.message, severity: error.severity, node: error.node },
    parentRunId: parent?.runId ?? null,
    rerunOf: rerunOf ? { runId: rerunOf.runId, from: rerunOf.from } : null,
    triggerType: workflow.trigger.type,
    version,
    nodes: nodesOf(run, workflow.graph, chosenItems(items)),
  };
}
