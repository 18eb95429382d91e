import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { readDotenv } from './dotenv.ts';

it('keeps a # that follows no space, with a warning, and the padding of base64', () => {
  expect(readDotenv('A=red#7\nB=aGk=\nC=x # note\n')).toEqual({
    values: { A: 'red#7', B: 'aGk=', C: 'x' },
    warnings: [{ field: 'A', line: 1, message: expect.stringContaining('parsers differ'), fix: expect.any(String) }],
    faults: [],
  });
});

it.each([
  ['A=a$$b$(POD_NAME)$c${HOME}', 'a$$b$(POD_NAME)$c${HOME}'],
  ['A= # only a comment', ''],
  ['A=#fff', '#fff'],
  ['A: db://u:p@h?ssl=true', 'db://u:p@h?ssl=true'],
  ['A=b: c', 'b: c'],
  ['A="x" # it\'s "so"', 'x'],
  ['A="C:\\data\\"', 'C:\\data\\'],
  ['A="{"a":"b"}"', '{"a":"b"}'],
  ['A="one\r\n# two\r\nB=3"\r\n', 'one\n# two\nB=3'],
  ['\texport\tA\t=\tGröße\t', 'Größe'],
  ['A="a\u2028b"', 'a\u2028b'],
])('reads %j', (text, A) => {
  expect(readDotenv(text)).toMatchObject({ values: { A }, faults: [] });
  expect(Object.keys(readDotenv(text).values)).toEqual(['A']);
});

it('reports every line that it cannot read, by number and without its value', () => {
  const text = [
    'A="x',
    'y"',
    'hunter2',
    'MY NAME=hunter2',
    '1ST=hunter2',
    '__proto__=hunter2',
    'B="hunter2',
    'C=3',
    'D="4"',
  ];
  const { values, faults } = readDotenv([...text, 'hunter2+/==', 'URL db://u:hunter2@h?ssl=true'].join('\n'));
  expect(values).toEqual({ A: 'x\ny', C: '3', D: '4' });
  expect(faults.map(({ line, field }) => [line, field])).toEqual([
    [3, ''],
    [4, '"MY NAME"'],
    [5, '"1ST"'],
    [6, '"__proto__"'],
    [7, 'B'],
    [10, ''],
    [11, '"URL db:…"'],
  ]);
  expect(JSON.stringify(faults)).not.toContain('hunter2');
});

it('does not take an unrelated quote further down for one that was forgotten', () => {
  expect(readDotenv('A="x\nB=2\nC=""\n')).toMatchObject({ values: { B: '2', C: '' }, faults: [{ field: 'A' }] });
});

it('warns of a name that is set twice, and of backslashes that others would drop', () => {
  const { values, warnings } = readDotenv('A=1\nA=2\nB="say \\"hi\\""');
  expect(values).toEqual({ A: '2', B: 'say \\"hi\\"' });
  expect(warnings).toMatchObject([
    { field: 'A', line: 2 },
    { field: 'B', line: 3 },
  ]);
});

it('gives back any value in single quotes, whatever the line ends', () => {
  const value = fc.string({ unit: fc.constantFrom(...'a #="`$\n\té😀') });
  fc.assert(
    fc.property(value, value, fc.constantFrom('\n', '\r\n', '\r'), (A, B, end) => {
      const file = readDotenv(`\uFEFFA='${A}' # one\n\nB='${B}'`.replaceAll('\n', end));
      expect(file).toEqual({ values: { A, B }, warnings: [], faults: [] });
    }),
    { seed: 7 },
  );
});

const folder = process.env.WARREN_CONFORMANCE_DIR;
const read = (file) => readFileSync(path.join(folder, 'dotenv', file), 'utf8');

(folder ? describe : describe.skip)("dotenv's own cases (skipped unless WARREN_CONFORMANCE_DIR is set)", () => {
  it.each(['basic', 'multiline', 'local', 'bom'])(
    'reads %s as dotenv does, but for a # that follows no space',
    (name) => {
      const expected = JSON.parse(read('expected.json')).files[`${name}.env.txt`];
      const hash = { INLINE_COMMENTS_SPACE: expect.stringMatching(/with a#number.*required\.$/) };
      const kept = name === 'basic' ? hash : {};
      const { values, warnings, faults } = readDotenv(read(`${name}.env.txt`));
      expect({ values, faults }).toEqual({ values: { ...expected, ...kept }, faults: [] });
      expect(warnings.map(({ field }) => field)).toEqual(Object.keys(kept));
    },
  );

  it('reads the line ends and the duplicates', () => {
    const { inline } = JSON.parse(read('expected.json'));
    expect(inline).toHaveLength(4);
    expect(inline.map(({ input }) => readDotenv(input).values)).toEqual(inline.map(({ expected }) => expected));
  });
});
