import fc from 'fast-check';
import { fileNameOf } from './file-name.ts';

it('keeps a plain name, and keeps any other readable', () => {
  expect(fileNameOf('order-intake_2')).toBe('order-intake_2.yaml');
  expect(fileNameOf('../Größe / 表')).toMatch(/^größe-表~[\da-f]{12}\.yaml$/);
});

it('gives different names different files, even where letter case does not count', () => {
  const long = 'x'.repeat(199);
  const names = [
    'a-b',
    'a b',
    'a/b',
    'A-B',
    '.',
    '..',
    'é',
    'e\u0301',
    `${long}1`,
    `${long}2`,
    fileNameOf('a b').slice(0, -5),
  ];
  expect(new Set(names.map((name) => fileNameOf(name).toLowerCase().normalize())).size).toBe(names.length);
});

it('makes any name one safe part of a path', () => {
  const names = fc.string({ unit: 'binary', minLength: 1, maxLength: 200, size: 'max' });
  fc.assert(
    fc.property(names, (name) => {
      expect(fileNameOf(name)).toMatch(/^(?!(nul|con)\.)[\p{L}\p{N}][\p{L}\p{N}_~-]*\.yaml$/u);
      expect(Buffer.byteLength(fileNameOf(name))).toBeLessThanOrEqual(255);
    }),
    { seed: 1, examples: [['nul'], ['-rf'], ['.hidden'], ['𠀀'.repeat(200)]] },
  );
});
