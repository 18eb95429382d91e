import type { Json, NodeRun, Run } from '@warren/contracts';
import { type GraphNode, listOf, textOf, TRIGGER, upstreamOf, type WorkflowGraph } from '../../graph/workflow-graph.ts';
import { valueAt } from '../document/values.ts';

type Step = Pick<NodeRun, 'status' | 'output' | 'error'>;

const BY_INTEREST: NodeRun['status'][] = [
  'failed',
  'running',
  'waiting',
  'succeeded',
  'cancelled',
  'queued',
  'skipped',
];

/** A node in a loop has a step for each item, of which the most telling stands for all. */
export function stepsByNode(run: Pick<Run, 'trigger' | 'nodes'> | undefined): Map<string, Step> {
  const steps = new Map<string, Step>();
  if (!run) return steps;
  steps.set(TRIGGER, { status: 'succeeded', output: run.trigger, error: null });
  for (const [key, step] of Object.entries(run.nodes)) {
    const id = key.slice(key.lastIndexOf('.') + 1);
    const known = steps.get(id);
    if (!known || BY_INTEREST.indexOf(step.status) < BY_INTEREST.indexOf(known.status)) steps.set(id, step);
  }
  return steps;
}

type Scope = Record<string, Json | undefined>;

/** A run does not keep a loop's list, but it can be found again where `items` only names it. */
function firstItem({ config: { items } }: GraphNode, scope: Scope): Json | undefined {
  const [name = '', ...path] = /^\s*\{\{\s*([\w.-]+)\s*\}\}\s*$/.exec(textOf(items))?.[1]?.split('.') ?? [];
  return listOf(Array.isArray(items) ? items : valueAt(scope[name], path))[0];
}

/** What a node's templates can read, with the values of a run. */
export function scopeOf(graph: WorkflowGraph, node: GraphNode, steps: Map<string, Step>): Scope {
  const outputOf = (id: string) => {
    const step = steps.get(id);
    return step?.error ? { error: step.error } : step?.status === 'succeeded' ? step.output : undefined;
  };
  const loop = graph.nodes.find(({ id }) => id === node.parent);
  const outer = loop ? scopeOf(graph, loop, steps) : { trigger: outputOf(TRIGGER) };
  const turn = loop && { item: firstItem(loop, outer), index: 0 };
  const upstream = upstreamOf(graph, node.id);
  const earlier = graph.nodes.filter(({ id, kind }) => kind === 'step' && upstream.has(id));
  return {
    ...outer,
    ...(loop && { [loop.id]: turn?.item === undefined ? undefined : { item: turn.item }, ...turn }),
    ...Object.fromEntries(earlier.map(({ id }) => [id, outputOf(id)])),
  };
}
