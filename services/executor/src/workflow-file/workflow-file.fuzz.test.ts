import { readdirSync, readFileSync } from 'node:fs';
import { fuzz, mutationsOf } from '@warren/testing/fuzz';
import fc from 'fast-check';
import { isInside, itemPrefix, loopOf, outermostOf } from '../runs/step-keys.ts';
import { readWorkflowFile } from './read-workflow-file.ts';

const folder = new URL('../../../../examples/', import.meta.url);
const examples = ['', 'patterns/'].flatMap((under) =>
  readdirSync(new URL(under, folder))
    .filter((name) => name.endsWith('.yaml'))
    .sort()
    .map((name) => readFileSync(new URL(under + name, folder), 'utf8').replace(/^#.*\n/gm, '')),
);

function expectResultOrFaults(text) {
  const { file, faults } = readWorkflowFile(text);
  expect(faults.length === 0).toBe(file !== undefined);
  for (const { message } of faults) expect(message).not.toMatch(/is not a function|Cannot read prop|is not iterable/);
}

it('compiles any file, or names its faults', () =>
  fuzz(
    mutationsOf(examples, ['&a ', '*a', '<<: ', '!!set ', '- ', '? ', '{{ ', '{% if ', ' | ']),
    (text) => expectResultOrFaults(text),
    100,
  ));

it('does the same when a setting has a value of the wrong kind', () => {
  const values = fc.constantFrom(
    'null',
    '[]',
    '{}',
    '[[1]]',
    '[null]',
    '-1',
    '1e99',
    '99999999999999999999',
    'true',
    "''",
    'constructor',
    '__proto__',
    '{ __proto__: 1 }',
    "'{{ a[b] }}'",
    '"\\0"',
  );
  const files = fc.tuple(fc.constantFrom(...examples), fc.nat(999), values).map(([text, at, value]) => {
    const settings = [...text.matchAll(/(?<=\w: ).+/g)];
    const { index, 0: old } = settings[at % settings.length];
    return text.slice(0, index) + value + text.slice(index + old.length);
  });
  return fuzz(files, (text) => expectResultOrFaults(text), 100);
});

it('takes apart the key of any step inside loops', () => {
  const id = fc.constantFrom('a', 'ab', 'a_1', 'a-b');
  return fuzz(fc.tuple(id, fc.array(fc.tuple(fc.nat(9999), id), { maxLength: 3 })), ([outermost, levels]) => {
    const keys = [outermost];
    for (const [index, node] of levels) keys.push(itemPrefix(keys.at(-1), index) + node);
    const key = keys.pop();
    expect([outermostOf(key), loopOf(key)]).toEqual([outermost, keys.at(-1) ?? '']);
    expect([...keys, key, `${outermost}b`].filter((loop) => isInside(key, loop))).toEqual(keys);
  });
});
