import type { Json, OutlineNode, RunOutline } from '@warren/contracts';
import type { NodeMark } from '../../graph/props.ts';
import { graphOf, inputOf, TRIGGER, type WorkflowGraph } from '../../graph/workflow-graph.ts';
import { formatCount } from '../../ui/format.ts';
import { durationOf } from '../duration.ts';

/** The graph of the version that ran, which may be a draft or a deleted workflow's. */
export function graphOfRun({ nodes, triggerType }: Pick<RunOutline, 'nodes' | 'triggerType'>): WorkflowGraph {
  const byLoop = Map.groupBy(nodes, ({ loop }) => loop);
  const entriesIn = (loop: string | null): Json[] =>
    (byLoop.get(loop) ?? []).map(({ id, type, description, after }) => ({
      ...{ id, type, description },
      after: after.map(({ node: source, port }) => inputOf({ source, port })),
      nodes: byLoop.has(id) ? entriesIn(id) : null,
    }));
  const graph = graphOf({ trigger: { type: triggerType }, nodes: entriesIn(null) });
  const ports = new Map(nodes.map((node) => [node.id, node.ports]));
  return {
    ...graph,
    // A schedule's own card tells of the future, and a run is of the past.
    nodes: graph.nodes.map((node) =>
      node.id === TRIGGER ? { ...node, kind: 'trigger' } : { ...node, ports: ports.get(node.id) ?? [] },
    ),
  };
}

function noteOf({ startedAt, finishedAt, attempts, item }: OutlineNode): string | undefined {
  const notes = [
    item && (item.count === 0 ? 'No items' : `Item ${formatCount(item.index + 1)} of ${formatCount(item.count)}`),
    durationOf(startedAt, finishedAt),
    attempts > 1 && `${attempts} attempts`,
  ];
  return notes.filter(Boolean).join(', ') || undefined;
}

export function marksOf(nodes: OutlineNode[]): Map<string, NodeMark> {
  const marks = new Map<string, NodeMark>([[TRIGGER, { status: 'succeeded' }]]);
  for (const node of nodes) {
    // The body of a skipped loop has no events, but it will never run either.
    const isPassedOver = node.loop !== null && marks.get(node.loop)?.status === 'skipped';
    marks.set(node.id, { status: isPassedOver ? 'skipped' : node.status, note: noteOf(node) });
  }
  return marks;
}

/** The node that a step's key, such as `each[3].call`, ends in. */
export const nodeIdOf = (step: string): string => step.slice(step.lastIndexOf('.') + 1);

/** By loop key, the items that a step is in. */
export const itemsAround = (step: string): Record<string, number> =>
  Object.fromEntries(step.matchAll(/\[(\d+)\]/g).map((found) => [step.slice(0, found.index), Number(found[1])]));

/** What a reader would look at first: where the run failed, where it waits, or what it came to. */
export function mostTellingNode({ error, status, nodes }: RunOutline): string {
  if (error?.node) return nodeIdOf(error.node);
  const sought = status === 'failed' ? 'cancelled' : status;
  const candidates = status === 'succeeded' ? nodes.filter(({ loop }) => loop === null) : nodes;
  return (status === 'queued' ? undefined : candidates.findLast((node) => node.status === sought)?.id) ?? TRIGGER;
}

/** The nodes outside any loop that have run before and would run again, if the run were repeated from `from`. */
export function repeatedFrom(nodes: OutlineNode[], from: string): string[] {
  const outer = nodes.filter(({ loop }) => loop === null);
  const isUnsettled = ({ status, port }: OutlineNode) => status === 'cancelled' || (status === 'failed' && !port);
  const again = new Set([from, ...outer.filter(isUnsettled).map(({ id }) => id)]);
  for (const id of again) {
    for (const node of outer) if (from === TRIGGER || node.after.some((input) => input.node === id)) again.add(node.id);
  }
  return outer.filter(({ id, status }) => again.has(id) && status !== 'skipped').map(({ id }) => id);
}
