import type { JsonObject, NodeTypeInfo } from '@warren/contracts';
import type { Outlet, Place } from '../../graph/props.ts';
import {
  type GraphNode,
  inputOf,
  splitInput,
  TRIGGER,
  upstreamOf,
  type WorkflowGraph,
} from '../../graph/workflow-graph.ts';
import type { Change } from './apply-change.ts';
import { renamedReferences } from './rename-references.ts';

/** Enough for the node to show its ports, or a place to type. */
const startingSettings: Record<string, JsonObject | undefined> = {
  'switch-case': { cases: ['first', 'second'] },
  wait: { seconds: 60 },
};

const nodeIn = ({ nodes }: WorkflowGraph, id: string | undefined) => nodes.find((node) => node.id === id);
const stepsIn = ({ nodes }: WorkflowGraph, parent: string | undefined) =>
  nodes.filter((node) => node.kind === 'step' && node.parent === parent);
const afterOf = (inputs: string[]) => (inputs.length === 1 ? (inputs[0] ?? '') : inputs);

/** The list that an outlet leads into, and what a node there writes to follow it. */
function originOf(graph: WorkflowGraph, outlet: Outlet): { parent?: string; input: string } {
  if (outlet.isItem) return { parent: outlet.source, input: outlet.source };
  const source = nodeIn(graph, outlet.source);
  return source?.kind === 'step' ? { parent: source.parent, input: inputOf(outlet) } : { input: TRIGGER };
}

/** A node with no input left follows the start of its list. `above` is what it follows unless it says otherwise. */
export function setInputs(node: GraphNode, given: string[], above?: string): Change[] {
  const inputs = given.length > 0 ? [...new Set(given)] : [node.parent ?? TRIGGER];
  if (node.entry.after === undefined && afterOf(inputs) === above) return [];
  return [{ type: 'set', path: [...node.path, 'after'], value: afterOf(inputs) }];
}

export function freeId({ nodes }: WorkflowGraph, type: string): string {
  const base = type.replaceAll('-', '_');
  for (let n = 1; ; n++) {
    const id = n === 1 ? base : `${base}_${n}`;
    if (!nodes.some((node) => node.id === id)) return id;
  }
}

/** Where a node goes that was put nowhere in particular: into an empty loop, after the selection, or at the end. */
export function usualPlace(graph: WorkflowGraph, selected?: string): Place {
  const node = nodeIn(graph, selected) ?? stepsIn(graph, undefined).at(-1);
  if (node?.kind !== 'step') return { source: TRIGGER };
  if (node.hasBody && stepsIn(graph, node.id).length === 0) return { source: node.id, isItem: true };
  const isFree = (port: string) => !graph.links.some((link) => link.source === node.id && link.port === port);
  return { source: node.id, port: node.ports.find(isFree) ?? node.ports[0] };
}

export function addNode(
  graph: WorkflowGraph,
  id: string,
  { type, hasBody, ports }: NodeTypeInfo,
  place: Place,
): Change[] {
  const { parent, input } = originOf(graph, place);
  const siblings = stepsIn(graph, parent);
  const next = siblings.find((node) => node.id === place.before);
  const at = next ? siblings.indexOf(next) : siblings.length;
  const config = startingSettings[type];
  const entry = {
    ...{ id, type },
    ...(input !== (siblings[at - 1]?.id ?? parent ?? TRIGGER) && { after: input }),
    ...(config && { config }),
    ...(hasBody && { nodes: [] }),
  };
  const output = inputOf({ source: id, port: ports[0] });
  const relinked = next?.inputs.map((each) => (each === input ? output : each)) ?? [];
  return [
    ...(next ? setInputs(next, relinked, id) : []),
    { type: 'insert', path: [...(nodeIn(graph, parent)?.path ?? []), 'nodes', at], value: entry },
  ];
}

/** What followed the node follows its inputs. What followed only its failure is left with them too. */
export function removeNode(graph: WorkflowGraph, node: GraphNode): Change[] {
  const others = stepsIn(graph, node.parent).filter((each) => each !== node);
  const relinks = others.flatMap((each, at) => {
    if (!each.inputs.some((input) => splitInput(input).source === node.id)) return [];
    const inputs = each.inputs.flatMap((input) => (splitInput(input).source === node.id ? node.inputs : input));
    return setInputs(each, inputs, others[at - 1]?.id ?? node.parent ?? TRIGGER);
  });
  return [...relinks, { type: 'remove', path: node.path }];
}

/** Links stay within one list, and form no cycle. */
export function canConnect(graph: WorkflowGraph, from: Outlet, target: string): boolean {
  const [{ parent, input }, node] = [originOf(graph, from), nodeIn(graph, target)];
  if (node?.kind !== 'step' || node.parent !== parent || node.inputs.includes(input)) return false;
  return from.isItem === true || (from.source !== target && !upstreamOf(graph, from.source).has(target));
}

/** A link from the start is given up, since it would have the node run whichever branch is taken. */
export function connect(graph: WorkflowGraph, from: Outlet, target: string): Change[] {
  const node = nodeIn(graph, target);
  if (!node) return [];
  const kept = node.inputs.filter((input) => input !== (node.parent ?? TRIGGER));
  return setInputs(node, [...kept, originOf(graph, from).input]);
}

export function disconnect(graph: WorkflowGraph, from: Outlet, target: string): Change[] {
  const [node, { input }] = [nodeIn(graph, target), originOf(graph, from)];
  const left = node?.inputs.filter((each) => each !== input) ?? [];
  return node ? setInputs(node, left, node.inputs[0]) : [];
}

/** With the links and the templates that name it. */
export function renameNode(graph: WorkflowGraph, node: GraphNode, to: string): Change[] {
  const renamed = (input: string) => {
    const { source, port } = splitInput(input);
    return source === node.id ? inputOf({ source: to, port }) : input;
  };
  const uses = graph.nodes.flatMap((each) => {
    if (each.kind !== 'step') return [];
    const isLinked = each.entry.after !== undefined && each.inputs.some((input) => renamed(input) !== input);
    // A code node's program is no template.
    const settings = each.type === 'code' ? { ...each.config, code: null } : each.config;
    return [
      ...(isLinked ? setInputs(each, each.inputs.map(renamed)) : []),
      ...renamedReferences(settings, [...each.path, 'config'], node.id, to),
    ];
  });
  return [{ type: 'set', path: [...node.path, 'id'], value: to }, ...uses];
}

/** All that a node could be set to run after. */
export function possibleInputs(graph: WorkflowGraph, node: GraphNode): string[] {
  const downstream = new Set([node.id]);
  const leaving = Map.groupBy(graph.links, ({ source }) => source);
  for (const id of downstream) for (const { target } of leaving.get(id) ?? []) downstream.add(target);
  const outlets = stepsIn(graph, node.parent)
    .filter(({ id }) => !downstream.has(id))
    .flatMap(({ id: source, ports }) => [undefined, ...ports, 'error'].map((port) => inputOf({ source, port })));
  return [...new Set([node.parent ?? TRIGGER, ...outlets, ...node.inputs])];
}
