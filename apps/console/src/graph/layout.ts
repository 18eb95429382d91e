import { Graph, layout as arrange, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { ERROR_PORT, type GraphLink, type WorkflowGraph } from './workflow-graph.ts';

export interface Point {
  x: number;
  y: number;
}
export interface Box extends Point {
  width: number;
  height: number;
}

export interface Layout {
  cards: Map<string, Box>;
  /** What surrounds each loop's card and body. */
  frames: Map<string, Box>;
  /** The way of each link that has to pass other nodes. */
  bends: Map<string, Point[]>;
  width: number;
  height: number;
}

/** All that a layout depends on, so that an edit of a setting needs no new one. */
export interface Shape {
  nodes: { id: string; parent?: string; hasBody: boolean; width: number; height: number }[];
  links: (GraphLink & { order: number })[];
}

const CARD = { width: 240, height: 60 };
const PORT = { width: 76, height: 24 };
const SCHEDULE = { width: 270, warningHeight: 24 };
const GAP = { beside: 36, below: 52, frame: 20 };

export function shapeOf({ nodes, links, promptsForTask }: WorkflowGraph): Shape {
  const portsOf = new Map(nodes.map(({ id, ports }) => [id, [...ports, undefined, ERROR_PORT]]));
  return {
    nodes: nodes.map(({ id, kind, parent, hasBody, ports }) => ({
      ...{ id, parent, hasBody },
      width: kind === 'schedule' ? SCHEDULE.width : Math.max(CARD.width, (ports.length + 0.5) * PORT.width),
      height:
        CARD.height +
        (ports.length > 0 ? PORT.height : 0) +
        (kind === 'schedule' && promptsForTask ? SCHEDULE.warningHeight : 0),
    })),
    links: links.map((link) => ({ ...link, order: portsOf.get(link.source)?.indexOf(link.port) ?? 0 })),
  };
}

// Dagre keeps nodes in plain objects, where an id such as `constructor` would not do.
const key = (id: string) => `:${id}`;

/** Branches lie in the order of their ports. Joins are left out, since they could ask for two orders at once. */
function branchOrder(links: Shape['links']) {
  const into = Map.groupBy(links, ({ target }) => target);
  const branches = links.filter(({ target }) => into.get(target)?.length === 1).toSorted((a, b) => a.order - b.order);
  return [...Map.groupBy(branches, ({ source }) => source).values()].flatMap((row) =>
    row.flatMap(({ target }, at) => {
      const next = row[at + 1];
      return next ? [{ left: key(target), right: key(next.target) }] : [];
    }),
  );
}

function copyInto(layout: Layout, part: Layout, by: Point): void {
  const moved = <Place extends Point>(place: Place) => ({ ...place, x: place.x + by.x, y: place.y + by.y });
  for (const [id, box] of part.cards) layout.cards.set(id, moved(box));
  for (const [id, box] of part.frames) layout.frames.set(id, moved(box));
  for (const [id, points] of part.bends) layout.bends.set(id, points.map(moved));
}

/** Lays out one list of nodes from the top down: the workflow's own, or a loop's beneath its card. */
export function layOut(shape: Shape, loop?: string): Layout {
  const nodes = shape.nodes.filter(({ id, parent }) => parent === loop || id === loop);
  const members = new Set(nodes.map(({ id }) => id).filter((id) => id !== loop));
  const links = shape.links.filter(({ target }) => members.has(target));
  const bodies = new Map(
    nodes.filter(({ id, hasBody }) => hasBody && id !== loop).map(({ id }) => [id, layOut(shape, id)]),
  );

  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ nodesep: GAP.beside, ranksep: GAP.below });
  for (const { id, width, height } of nodes) {
    const body = bodies.get(id);
    const around = body && { width: body.width + 2 * GAP.frame, height: body.height + 2 * GAP.frame };
    graph.setNode(key(id), around ?? { width, height });
  }
  // Where nothing else decides, dagre puts the first link on the right.
  for (const { source, target } of links.toSorted((a, b) => b.order - a.order))
    graph.setEdge(key(source), key(target), {});
  arrange(graph, { constraints: branchOrder(links), useDynamic: false });

  const { width = 0, height = 0 } = graph.graph();
  const layout: Layout = { cards: new Map(), frames: new Map(), bends: new Map(), width, height };
  for (const { id } of nodes) {
    const { x = 0, y = 0, ...size } = graph.node(key(id));
    const box = { x: x - size.width / 2, y: y - size.height / 2, width: size.width, height: size.height };
    const body = bodies.get(id);
    (body ? layout.frames : layout.cards).set(id, box);
    if (body) copyInto(layout, body, { x: box.x + GAP.frame, y: box.y + GAP.frame });
  }
  for (const { id, source, target } of links) {
    const { points = [] } = graph.edge(key(source), key(target));
    if (points.length > 3) layout.bends.set(id, points.slice(1, -1));
  }
  return layout;
}
