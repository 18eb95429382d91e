import { readFileSync } from 'node:fs';
import { layOut, shapeOf } from './layout.ts';
import { graphOf, readGraph } from './workflow-graph.ts';

const overlap = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

it.each(['batch-processing', 'event-routing', 'error-handling'])('lays %s out from the top down', (name) => {
  const graph = readGraph(readFileSync(`examples/patterns/${name}.yaml`, 'utf8'));
  const { cards, frames } = layOut(shapeOf(graph));
  const boxes = [...cards.values()];
  expect(boxes).toHaveLength(graph.nodes.length);
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  for (const { source, target } of graph.links) expect(cards.get(source).y).toBeLessThan(cards.get(target).y);
  for (const { id, parent } of graph.nodes) {
    for (const [loop, frame] of frames) expect(overlap(cards.get(id), frame)).toBe(loop === parent || loop === id);
  }
});

it("puts branches in their ports' order", () => {
  const ports = ['a', 'b', 'c'];
  const branches = ['c', 'a', 'b'].map((id) => ({ id, after: `route.${id}` }));
  const { cards } = layOut(
    shapeOf(graphOf({ nodes: [{ id: 'route', type: 'switch-case', config: { cases: ports } }, ...branches] })),
  );
  expect(ports.toSorted((a, b) => cards.get(a).x - cards.get(b).x)).toEqual(ports);
});

it('draws a faulty file: twins, a cycle, a lost input and what is no node', () => {
  const nodes = [{ id: 'a', after: 'b' }, { id: 'b' }, { id: 'a', after: 'gone' }, 7, { id: 'constructor' }];
  expect(layOut(shapeOf(graphOf({ nodes }))).cards.size).toBe(6);
});

it('leads a long error link down the side of its port', () => {
  const nodes = [{ id: 'a' }, { id: 'b' }, { id: 'c', after: ['b', 'a.error'] }];
  const { cards, bends } = layOut(shapeOf(graphOf({ nodes })));
  expect(bends.get('a.error → c')[1].x).toBeGreaterThan(cards.get('b').x + cards.get('b').width);
});
