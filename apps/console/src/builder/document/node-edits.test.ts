import fc from 'fast-check';
import { readGraph } from '../../graph/workflow-graph.ts';
import * as edits from './node-edits.ts';
import { renameInTemplate } from './rename-references.ts';
import { editSource } from './source.ts';
import { addSchedule, removeSchedule } from './trigger-edits.ts';

const types = [
  { type: 'set', ports: [], hasBody: false },
  { type: 'conditional', ports: ['true', 'false'], hasBody: false },
  { type: 'loop', ports: [], hasBody: true },
];
const [set, conditional] = types;

const FILE = `name: flow
trigger: { type: manual }
nodes:
  - { id: a, type: conditional }
  - { id: b, type: set, after: a.true, config: { values: '{{ a.result }}' } }
  - { id: c, type: set }
  - id: each
    type: loop
    nodes:
      - { id: inner, type: set }
`;

const graphIn = (source) => readGraph(source, types);
const linksIn = (source) => graphIn(source).links.map(({ id }) => id);
const edited = (change, source = FILE) => {
  const graph = graphIn(source);
  return editSource(
    source,
    change(graph, (id) => graph.nodes.find((node) => node.id === id)),
  );
};
const inputsIn = (source) => Object.fromEntries(graphIn(source).nodes.map(({ id, inputs }) => [id, inputs.join()]));

it('puts a node in the midst of a link', () => {
  const source = edited((graph) => edits.addNode(graph, 'n', conditional, { source: 'b', before: 'c' }));
  expect(inputsIn(source)).toEqual({ ...inputsIn(FILE), n: 'b', c: 'n.true' });
});

it('writes no `after` where the order says it', () => {
  const source = edited((graph) => edits.addNode(graph, 'n', set, { source: 'inner' }));
  expect(source).toBe(`${FILE}      - id: n\n        type: set\n`);
});

it('adds after the first port that is free', () => {
  expect(edits.usualPlace(graphIn(FILE), 'a')).toEqual({ source: 'a', port: 'false' });
});

it('closes the gap that a node leaves', () => {
  expect(inputsIn(edited((graph, node) => edits.removeNode(graph, node('b')))).c).toBe('a.true');
});

it.each([
  [{ source: 'a', port: 'false' }, 'c', true],
  [{ source: 'c' }, 'a', false],
  [{ source: 'c' }, 'c', false],
  [{ source: 'b' }, 'c', false],
  [{ source: 'a' }, 'inner', false],
  [{ source: 'inner' }, 'c', false],
])('judges a link from %j to %s', (from, target, isAllowed) => {
  expect(edits.canConnect(graphIn(FILE), from, target)).toBe(isAllowed);
});

it('joins and parts nodes', () => {
  const joined = edited((graph) => edits.connect(graph, { source: 'a', port: 'false' }, 'c'));
  expect(inputsIn(joined).c).toBe('b,a.false');
  expect(inputsIn(edited((graph) => edits.disconnect(graph, { source: 'b' }, 'c'), joined)).c).toBe('a.false');
  expect(inputsIn(edited((graph) => edits.disconnect(graph, { source: 'b' }, 'c'))).c).toBe('trigger');
});

it('renames a node in links and templates', () => {
  const source = edited((graph, node) => edits.renameNode(graph, node('a'), 'big'));
  expect(source).toBe(FILE.replace('id: a', 'id: big').replace('a.true', 'big.true').replace('a.result', 'big.result'));
  expect(
    renameInTemplate(
      'size {{ size.size | size | plus: size, "size" }}{% if size-2 %}{{ approvals.size }}',
      'size',
      'n',
    ),
  ).toBe('size {{ n.size | size | plus: n, "size" }}{% if size-2 %}{{ approvals.n }}');
});

it('adds schedules at the top, each linked to the first stage, and removes them', () => {
  const add = (source) => edited((graph) => addSchedule(graph, 'UTC').changes, source);
  const source = add(add(FILE));
  const dashed = graphIn(source).links.filter(({ kind }) => kind === 'schedule');
  expect(dashed.map(({ id }) => id)).toEqual(['trigger → a', 'schedules[0] → a']);
  const drop = (id, from) => edited((graph, node) => removeSchedule(graph, node(id)), from);
  expect(drop('trigger', drop('schedules[0]', source))).toBe(FILE);
});

it('leaves the links as they were when a node is put on any link and removed', () => {
  const steps = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...types), fc.boolean()), { maxLength: 8 });
  const property = fc.property(steps, (all) => {
    let source = FILE;
    for (const [pick, type, isBetween] of all) {
      const graph = graphIn(source);
      const link = graph.links[pick % graph.links.length];
      const place = { ...link, isItem: link.kind === 'item', before: isBetween ? link.target : undefined };
      const id = edits.freeId(graph, type.type);
      const added = edited(() => edits.addNode(graph, id, type, place), source);
      expect(linksIn(edited((after, node) => edits.removeNode(after, node(id)), added))).toEqual(linksIn(source));
      source = added;
    }
  });
  fc.assert(property, { seed: 9, numRuns: 40 });
});
