import { graphOf } from '../../graph/workflow-graph.ts';
import { scopeOf, stepsByNode } from './run-data.ts';

const graph = graphOf({
  nodes: [
    { id: 'fetch' },
    { id: 'aside', after: 'trigger' },
    { id: 'each', after: 'fetch', config: { items: '{{ fetch.rows }}' }, nodes: [{ id: 'save' }, { id: 'log' }] },
    { id: 'last' },
  ],
});
const done = (output) => ({ status: 'succeeded', output, error: null });
const steps = stepsByNode({
  trigger: { n: 1 },
  nodes: {
    fetch: done({ rows: [{ sku: 'a' }] }),
    'each[0].save': { status: 'skipped', output: null, error: null },
    'each[1].save': done('saved'),
  },
});
const scopeFor = (id) =>
  scopeOf(
    graph,
    graph.nodes.find((node) => node.id === id),
    steps,
  );

it("offers a node what is upstream of it, and in a loop the loop's item", () => {
  expect(scopeFor('log')).toEqual({
    trigger: { n: 1 },
    fetch: { rows: [{ sku: 'a' }] },
    each: { item: { sku: 'a' } },
    item: { sku: 'a' },
    index: 0,
    save: 'saved',
  });
  expect(Object.keys(scopeFor('last'))).toEqual(['trigger', 'fetch', 'each']);
});
