import { graphOfRun, itemsAround, marksOf, mostTellingNode, repeatedFrom } from './outline-graph.ts';

const node = (id, after, more = {}) => ({
  ...{ id, type: 'set', description: null, loop: null, ports: [], port: null, item: null, attempts: 1 },
  ...{ status: 'succeeded', startedAt: null, finishedAt: null },
  after: after.map((input) => ({ node: input.split('.')[0], port: input.split('.')[1] })),
  ...more,
});
const nodes = [
  node('check', ['trigger'], { ports: ['true', 'false'] }),
  node('each', ['check.true'], { item: { index: 2, count: 1200 } }),
  node('call', ['each'], { loop: 'each', attempts: 3 }),
  node('other', ['check.false'], { status: 'skipped' }),
  node('side', ['trigger'], { status: 'failed' }),
  node('handled', ['trigger'], { status: 'failed', port: 'error' }),
  node('last', ['each', 'other']),
];

it('draws an outline with its ports and loops', () => {
  const graph = graphOfRun({ nodes, triggerType: 'schedule' });
  expect(graph.nodes.slice(0, 4)).toMatchObject([
    { id: 'trigger', kind: 'trigger' },
    { id: 'check', ports: ['true', 'false'], hasBody: false },
    { id: 'each', hasBody: true },
    { id: 'call', parent: 'each' },
  ]);
  expect(graph.links.map(({ id }) => id)).toEqual(expect.arrayContaining(['check.true → each', 'each → call']));
  expect(['each', 'call'].map((id) => marksOf(nodes).get(id).note)).toEqual(['Item 3 of 1,200', '3 attempts']);
});

it('shows the body of a skipped loop as skipped', () => {
  const marks = marksOf([
    node('rows', ['trigger'], { status: 'skipped' }),
    node('cells', ['rows'], { loop: 'rows', status: 'queued' }),
    node('call', ['cells'], { loop: 'cells', status: 'queued' }),
    node('last', ['trigger'], { status: 'queued' }),
  ]);
  expect(['call', 'last'].map((id) => marks.get(id).status)).toEqual(['skipped', 'queued']);
});

it('finds the items that a step is in', () => {
  expect(itemsAround('rows[12].cells[0].call')).toEqual({ rows: 12, 'rows[12].cells': 0 });
  expect(itemsAround('call')).toEqual({});
});

it.each([
  ['failed', { node: 'each[2].call' }, 'call'],
  ['succeeded', null, 'last'],
  ['queued', null, 'trigger'],
])('opens a %s run at its most telling node', (status, error, id) => {
  expect(mostTellingNode({ status, error, nodes })).toBe(id);
});

it('names what would run a second time', () => {
  expect(repeatedFrom(nodes, 'each')).toEqual(['each', 'side', 'last']);
  expect(repeatedFrom(nodes, 'trigger')).toEqual(['check', 'each', 'side', 'handled', 'last']);
});
