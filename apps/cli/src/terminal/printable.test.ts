import { parseJson } from '@warren/contracts';
import fc from 'fast-check';
import { printable, printableJson, printableLines } from './printable.ts';
import { aligned } from './text.ts';

it('shows what would act on a terminal, and leaves other text alone', () => {
  expect(printable('\x1b[2J\x9b\r\n\u202e é👩‍💻')).toBe('\\u001b[2J\\u009b\\u000d\\n\\u202e é👩‍💻');
  expect(printableLines('a\r\n\tb\x07')).toBe('a\n\tb\\u0007');
});

it('prints JSON that is harmless and still has the same value', () => {
  const text = fc.string({ unit: fc.constantFrom(...'\0\x1b\x7f\x9b\r\n\\"\u2028\u2066a😀', '\ud83d') });
  fc.assert(
    fc.property(text, (value) => {
      const printed = printableJson({ [value]: [value, 2n ** 64n] });
      expect(printed).not.toMatch(/[\p{Cc}\p{Cs}\u2028\u2066]/u);
      expect(parseJson(printed)).toEqual({ [value]: [value, 2n ** 64n] });
    }),
    { seed: 1 },
  );
});

it('lines columns up by the width that they are shown with', () => {
  expect(
    aligned([
      ['表表', 1],
      ['a\n', null],
    ]),
  ).toEqual(['表表  1', 'a\\n   -']);
});
