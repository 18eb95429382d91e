import { Refusal } from '@warren/contracts';
import { itemPrefix } from '../runs/step-keys.ts';
import type { Frame } from '../steps/frame.ts';
import type { Graph, GraphNode } from '../workflow-file/workflow.ts';
import type { RecalledRun } from './recall.ts';

export interface FoundStep {
  key: string;
  node: GraphNode;
  frame: Frame;
}

/** The node that a step's key names, and the frame in which it runs. It need not have been reached. */
export function findStep(run: RecalledRun, graph: Graph, key: string): FoundStep {
  const noSuchStep = () => new Refusal('NotFound', `The run has no step "${key}".`);
  let frame: Frame = { graph, prefix: '' };
  const nodeOf = (id?: string) => frame.graph.nodes.find((node) => node.id === id);
  const parts = key.split('.');
  for (const part of parts.slice(0, -1)) {
    const [, id = '', digits] = /^([^[]+)\[(0|[1-9]\d{0,8})\]$/.exec(part) ?? [];
    const body = nodeOf(id)?.body;
    if (!body) throw noSuchStep();
    const [loopKey, index] = [frame.prefix + id, Number(digits)];
    const loop = { id, key: loopKey, index, items: run.loopItems.get(loopKey) ?? { value: [] }, outer: frame };
    frame = { graph: body, prefix: itemPrefix(loopKey, index), loop };
  }
  const node = nodeOf(parts.at(-1));
  if (!node) throw noSuchStep();
  return { key, node, frame };
}
