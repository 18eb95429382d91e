import fc from 'fast-check';
import { parseJson, parseUserJson, stringifyJson } from './json.ts';
import { decodeText } from './text.ts';

const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

describe('JSON', () => {
  it.each([
    '{"id":9007199254740993}',
    '[1,-123456789012345678901234567890]',
    '9007199254740993',
    '{"s":"x\\u0000y","t":"\\ud83d"}',
    '{"__proto__":{"id":9007199254740993}}',
    '{"text":":12345678901234567890"}',
  ])('writes %s back as it was read', (text) => {
    expect(stringifyJson(parseUserJson(text))).toBe(text);
  });

  it('keeps every integer exact, whatever the spacing', () => {
    const integers = fc.array(fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n }));
    fc.assert(
      fc.property(integers, fc.constantFrom(0, 2), (values, indent) => {
        expect(parseJson(stringifyJson(values, indent)).map(BigInt)).toEqual(values);
      }),
      { seed: 1 },
    );
  });

  it('leaves safe integers and fractions as numbers', () => {
    expect(parseJson('[9007199254740991, 0.1234567890123456]')).toEqual([9007199254740991, 0.1234567890123456]);
  });

  it('refuses numbers that it could not give back', () => {
    expect(() => parseJson('[1e999]')).toThrow('out of range');
    expect(() => parseJson('9'.repeat(401))).toThrow('400 digits');
  });

  it('refuses nesting past the limit, and does not count brackets in strings', () => {
    expect(parseUserJson(nested(100))).toHaveLength(1);
    expect(parseUserJson(`["\\"${'['.repeat(200)}"]`)).toHaveLength(1);
    expect(() => parseUserJson(nested(101))).toThrow('limit of 100 levels');
  });
});

describe('decodeText', () => {
  const text = 'name: Größe €';
  const littleEndian = (value) => Buffer.from(value, 'utf16le');

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a BOM', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', littleEndian(text)],
    ['UTF-16LE with a BOM', littleEndian(`\ufeff${text}`)],
    ['UTF-16BE', littleEndian(text).swap16()],
    ['UTF-16BE with a BOM', littleEndian(`\ufeff${text}`).swap16()],
  ])('reads %s', (_name, bytes) => {
    expect(decodeText(bytes)).toBe(text);
  });

  it.each(['fffe000061000000', '0000feff00000061', '61000000', '00000061'])('names UTF-32 as the cause (%s)', (hex) => {
    expect(() => decodeText(Buffer.from(hex, 'hex'))).toThrow('is UTF-32');
  });

  it('refuses bytes that it would have to guess at', () => {
    expect(() => decodeText(Buffer.from('Größe', 'latin1'))).toThrow('not valid UTF-8');
  });
});

it.each([
  ['{"key": sk-secret}', "Unexpected token 's'"],
  [`{"padding": "${'x'.repeat(99)}", "key": sk-secret, "more": "${'x'.repeat(99)}"}`, "Unexpected token 's'"],
  ['undefined', 'Unexpected token'],
])('quotes none of faulty text in its error (%#)', (text, message) => {
  expect(() => parseUserJson(text)).toThrow(new SyntaxError(message));
});
