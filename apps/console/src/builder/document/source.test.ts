import { globSync, readFileSync } from 'node:fs';
import { parseJson } from '@warren/contracts';
import { diffLines } from 'diff';
import fc from 'fast-check';
import { editSource, readSource } from './source.ts';
import { valueAt } from './values.ts';

const set = (path, value) => ({ type: 'set', path, value });
const remove = (path) => ({ type: 'remove', path });
const read = (source) => readSource(source).value;

const ODD = `# The head.
name:   "odd"     # spaced out
x-unknown: {a: 1,b: [ 1,2 ]}
trigger: { type: manual }

nodes:
  # The first.
  - id: 'first'
    type: set
    config:
      values:
        big: 9007199254740993123
        fine: 0.10000000000000000001
        hex: 0x1F
        power: 1e3
        007: bond
        nothing: ~
        folded: >-
          one
          two
        literal: |
          a

          b
        long:
          [alpha,
           beta]

  - id: second # beside
    type: set
    config: { values: "{{ first.big }}" }
# The foot.
`;

const SHARED = `a: &base
  tries: 3 # often
  inner: { deep: 1 }
b: *base
c:
  <<: *base
  own: 1
`;

const examples = globSync('examples/**/*.yaml', { exclude: ['examples/apps/**', '**/node_modules/**'] });

function* leavesOf(value, path = []) {
  if (value === null || typeof value !== 'object') yield path;
  else
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value))
      yield* leavesOf(item, [...path, key]);
}

it('finds the examples', () => expect(examples.length).toBeGreaterThan(10));

it.each(examples)('changes one place in %s for each value that is set, and keeps every comment', (file) => {
  const source = readFileSync(file, 'utf8');
  for (const path of leavesOf(read(source))) {
    expect(editSource(source, [set(path, valueAt(read(source), path))])).toBe(source);
    const edited = editSource(source, [set(path, 'changed')]);
    const wanted = read(source);
    valueAt(wanted, path.slice(0, -1))[path.at(-1)] = 'changed';
    expect(read(edited)).toEqual(wanted);
    expect(diffLines(source, edited).filter(({ added }) => added)).toHaveLength(1);
    expect(edited.match(/(?:^| )# .*/gm)).toEqual(source.match(/(?:^| )# .*/gm));
  }
});

it.each([
  [set(['nodes', 0, 'id'], 'one'), "'first'", "'one'"],
  [set(['nodes', 1, 'id'], 'two'), 'second # beside', 'two # beside'],
  [set(['nodes', 1, 'config', 'values'], '{{ x }}'), '{{ first.big }}', '{{ x }}'],
  [set(['nodes', 0, 'config', 'values', 'hex'], 2n ** 70n), '0x1F', '1180591620717411303424'],
  [set(['nodes', 0, 'config', 'values', '007'], 'true'), 'bond', '"true"'],
  [set(['nodes', 1, 'after'], ['a', 'b']), '    config: { v', '    after: [a, b]\n    config: { v'],
  [{ type: 'rename', path: ['nodes', 0, 'config', 'values', 'fine'], key: 'finer' }, 'fine:', 'finer:'],
  [remove(['nodes', 0, 'config', 'values', 'power']), '        power: 1e3\n', ''],
])('leaves every other byte alone (%#)', (change, from, to) => {
  expect(editSource(ODD, [change])).toBe(ODD.replace(from, to));
});

it('keeps the indentation of the file', () => {
  const source = 'trigger:\n    type: manual\nnodes:\n- id: a\n  type: set\n';
  const edited = editSource(source, [set(['trigger', 'config', 'x'], 1)]);
  expect(edited).toBe(source.replace('nodes', '    config:\n        x: 1\nnodes'));
});

it('keeps JSON as JSON', () => {
  const source = JSON.stringify(read(readFileSync('examples/quote.yaml', 'utf8')), null, 2);
  const edited = editSource(source, [set(['nodes', 0, 'retry'], { attempts: 2, note: 'two\nlines', none: null })]);
  expect(parseJson(edited).nodes[0].retry).toEqual({ attempts: 2, note: 'two\nlines', none: null });
});

describe('anchors', () => {
  it('share a change to their own value', () => {
    expect(editSource(SHARED, [set(['a', 'tries'], 5)])).toBe(SHARED.replace('3', '5'));
  });

  it('stay in use, and unchanged, when an alias is edited', () => {
    const edited = editSource(SHARED, [set(['b', 'tries'], 5), set(['c', 'inner', 'deep'], 2)]);
    expect(edited).toBe(`${SHARED.replace('b: *base', 'b:\n  <<: *base\n  tries: 5')}  inner: { deep: 2 }\n`);
  });

  it('keep their value when it is removed and an earlier one has the same name', () => {
    const edited = editSource('a: &x 1\nb: *x\nc: &x 2\nd: *x\ne: *x\n', [remove(['c'])]);
    expect(edited).toBe('a: &x 1\nb: *x\nd: &x 2\ne: *x\n');
  });

  it('let go of an inherited key', () => {
    expect(read(editSource(SHARED, [remove(['c', 'tries'])]))).toEqual({
      ...read(SHARED),
      c: { inner: { deep: 1 }, own: 1 },
    });
  });

  it('move to their first alias when their own place is removed', () => {
    expect(editSource(SHARED, [remove(['a'])])).toBe(SHARED.replace('a: &base', 'b: &base').replace('b: *base\n', ''));
  });
});

it.each(['a: [', 'a: *nowhere', 'a: {{ b }}'])('says why %j cannot be drawn', (source) => {
  expect(readSource(source)).toEqual({ error: expect.stringMatching(/\w.*\.$/) });
});

it('gives the value that plain edits would, and keeps the lines that none touched', () => {
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constantFrom(
      '{{ a }}',
      'true',
      '007',
      '',
      ' x ',
      'a: b',
      '# no',
      'a\nb\n',
      ' a\n b',
      '*x',
      '<<',
      '\u0000',
      '---',
    ),
  );
  const leaf = fc.oneof(text, fc.integer(), fc.boolean(), fc.constantFrom(null, 1.5, 2n ** 64n));
  const key = fc.constantFrom('k', '1', 'true', '<<', 'a b', 'constructor');
  const value = fc.oneof(leaf, fc.array(leaf, { maxLength: 3 }), fc.dictionary(key, leaf, { noNullPrototype: true }));
  const step = fc.record({ pick: fc.nat(), cut: fc.nat(1), type: fc.constantFrom('set', 'add', 'remove'), key, value });
  const start = ODD.replace('nodes:', `${SHARED}nodes:`);
  const untouched = start.slice(0, start.indexOf('b: *base'));

  const property = fc.property(fc.array(step, { maxLength: 6 }), (steps) => {
    let source = start;
    for (const { pick, cut, type, key, value } of steps) {
      const model = parseJson(
        JSON.stringify(read(source), (_, v) => (typeof v === 'bigint' ? JSON.rawJSON(`${v}`) : v)),
      );
      const leaves = [...leavesOf(model)].filter(([root]) => ['nodes', 'b', 'c'].includes(root));
      const leafPath = leaves[pick % leaves.length];
      const path = leafPath.slice(0, Math.max(1, leafPath.length - cut));
      const parent = valueAt(model, path.slice(0, -1));
      if (type === 'add' && path.length > 1) path[path.length - 1] = Array.isArray(parent) ? parent.length : key;
      if (type !== 'remove') parent[path.at(-1)] = value;
      else if (Array.isArray(parent)) parent.splice(path.at(-1), 1);
      else delete parent[path.at(-1)];
      source = editSource(source, [type === 'remove' ? remove(path) : set(path, value)]);
      expect(read(source)).toEqual(model);
    }
    expect(source.slice(0, untouched.length)).toBe(untouched);
    expect(source).toContain('# The foot.');
  });
  fc.assert(property, { seed: 9, numRuns: 80 });
});
