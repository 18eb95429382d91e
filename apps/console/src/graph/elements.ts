import { type Edge, type Node, Position } from '@xyflow/react';
import type { Box, Layout, Point } from './layout.ts';
import type { NodeMark, Outlet } from './props.ts';
import { ERROR_PORT, type GraphLink, type GraphNode, TRIGGER, type WorkflowGraph } from './workflow-graph.ts';

export interface PlacedOutlet extends Outlet {
  /** Along the lower edge, from 0 to 1. */
  at: number;
}

export type CardNode = Node<
  { node: GraphNode; outlets: PlacedOutlet[]; mark?: NodeMark; isSelected?: boolean; isTabStop?: boolean },
  'card' | 'frame'
>;
export type LinkEdge = Edge<{ link: GraphLink; bends: Point[]; state?: 'taken' | 'idle' | 'selected' }, 'link'>;

export const INLET = 'in';
/** Encoded, because React Flow puts it into a selector as it is. */
export const handleIdOf = ({ source, port, isItem }: Outlet): string =>
  encodeURIComponent(JSON.stringify([source, port ?? null, isItem ?? false]));

export function outletOf(handleId: string): Outlet {
  const [source, port, isItem] = JSON.parse(decodeURIComponent(handleId)) as [string, string | null, boolean];
  return { source, port: port ?? undefined, isItem };
}

export const outletOfLink = ({ source, port, kind }: GraphLink): Outlet => ({ source, port, isItem: kind === 'item' });

const frameIdOf = (id: string) => `${id} frame`;

function outletsOf({ id: source, kind, ports }: GraphNode, leaving: GraphLink[], isEditable: boolean): PlacedOutlet[] {
  const isUsed = (port?: string) => leaving.some((link) => link.kind !== 'item' && link.port === port);
  const named = ports.map((port, at) => ({ source, port, at: (at + 0.5) / ports.length }));
  const plain = ports.length === 0 || isUsed() ? [{ source, at: ports.length === 0 ? 0.5 : 0.05 }] : [];
  const hasError = kind === 'step' && (isEditable || isUsed(ERROR_PORT));
  return [...plain, ...named, ...(hasError ? [{ source, port: ERROR_PORT, at: 0.94 }] : [])];
}

/** With its size and handles given, so that links are drawn without measuring any node. */
function elementOf(id: string, type: 'card' | 'frame', { x, y, width, height }: Box, data: CardNode['data']): CardNode {
  const point = { width: 1, height: 1 };
  const outlets = data.outlets.map((outlet) => ({
    ...{ id: handleIdOf(outlet), type: 'source' as const, position: Position.Bottom },
    ...{ x: outlet.at * width, y: height, ...point },
  }));
  const inlet = { id: INLET, type: 'target' as const, position: Position.Top, x: width / 2, y: 0, ...point };
  const size = { width, height, measured: { width, height } };
  const zIndex = type === 'frame' ? -1 : 1;
  return { id, type, position: { x, y }, ...size, handles: [inlet, ...outlets], zIndex, data };
}

interface Showing {
  marks?: ReadonlyMap<string, NodeMark>;
  selected?: string;
}

export function nodeElements(
  graph: WorkflowGraph,
  layout: Layout,
  { marks, selected }: Showing,
  isEditable: boolean,
): CardNode[] {
  const tabStop = selected !== undefined && layout.cards.has(selected) ? selected : TRIGGER;
  const leaving = Map.groupBy(graph.links, ({ source }) => source);
  return graph.nodes.flatMap((node) => {
    const [card, frame] = [layout.cards.get(node.id), layout.frames.get(node.id)];
    if (!card) return [];
    const outlets = outletsOf(node, leaving.get(node.id) ?? [], isEditable);
    const face = { node, mark: marks?.get(node.id), isSelected: node.id === selected, isTabStop: node.id === tabStop };
    if (!frame) return [elementOf(node.id, 'card', card, { ...face, outlets })];
    return [
      elementOf(frameIdOf(node.id), 'frame', frame, { node, outlets }),
      elementOf(node.id, 'card', card, { ...face, outlets: [{ source: node.id, isItem: true, at: 0.5 }] }),
    ];
  });
}

/** In a run, a link is idle if nothing came of it. */
function stateOf({ source, port, target }: GraphLink, isJoin: boolean, marks?: ReadonlyMap<string, NodeMark>) {
  const [from, to] = [marks?.get(source)?.status, marks?.get(target)?.status];
  if (to === undefined || to === 'queued') return undefined;
  if (source.startsWith('schedules[')) return undefined;
  const isMissed = source !== TRIGGER && (from === 'skipped' || (port === ERROR_PORT && from !== 'failed'));
  if (to === 'skipped' || isMissed) return 'idle';
  // That a join ran does not say which port led to it.
  return isJoin && port !== undefined && port !== ERROR_PORT ? undefined : 'taken';
}

export function linkElements(graph: WorkflowGraph, layout: Layout, { marks, selected }: Showing): LinkEdge[] {
  const joins = new Set(graph.nodes.filter(({ inputs }) => inputs.length > 1).map(({ id }) => id));
  return graph.links.map((link) => ({
    id: link.id,
    type: 'link',
    source: layout.frames.has(link.source) && link.kind !== 'item' ? frameIdOf(link.source) : link.source,
    sourceHandle: handleIdOf(outletOfLink(link)),
    target: link.target,
    targetHandle: INLET,
    ariaLabel: link.id,
    data: {
      link,
      bends: layout.bends.get(link.id) ?? [],
      state: link.id === selected ? 'selected' : stateOf(link, joins.has(link.target), marks),
    },
  }));
}
