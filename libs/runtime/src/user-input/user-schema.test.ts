import { compileUserSchema } from './user-schema.ts';

const order = compileUserSchema({
  type: 'object',
  required: ['id'],
  additionalProperties: false,
  properties: {
    id: { type: 'integer' },
    mail: { type: 'string', format: 'email' },
    code: { type: 'string', pattern: '^[A-Z]+$' },
    lines: { type: 'array', items: { type: 'string', pattern: '^\\d+$' } },
  },
});

it.each([
  [{ id: 9007199254740993n, code: 'AB', lines: ['1'] }, []],
  [{}, ['id']],
  [{ id: 1, extra: 1 }, ['extra']],
  [{ id: 1, mail: 'nobody' }, ['mail']],
  [{ id: 1, lines: ['1', 'AB'] }, ['lines[1]']],
])('names the faulty fields of case %#', (value, fields) => {
  expect(order(value).map(({ field }) => field)).toEqual(fields);
});

it('reads the dialect that a schema names', () => {
  const pair = compileUserSchema({ $schema: 'http://json-schema.org/draft-07/schema#', items: [{ type: 'string' }] });
  expect(pair([1])).toEqual([{ field: '[0]', message: 'Must be string.' }]);
});

it('gives the right answer for a pattern that would backtrack for years', () => {
  const check = compileUserSchema({ type: 'string', pattern: '^(a+)+$' });
  expect(check(`${'a'.repeat(5000)}!`)).toEqual([{ field: '', message: 'Must match pattern "^(a+)+$".' }]);
});

it('cuts short a schema whose references multiply', () => {
  const twice = (level) => ({ allOf: [{ $ref: `#/$defs/d${level + 1}` }, { $ref: `#/$defs/d${level + 1}` }] });
  const $defs = Object.fromEntries(Array.from({ length: 60 }, (_, level) => [`d${level}`, twice(level)]));
  const check = compileUserSchema({ $ref: '#/$defs/d0', $defs: { ...$defs, d60: { type: 'number' } } });
  expect(check(1)[0].message).toMatch(/limit of 1000 ms/);
});

it('refuses the value when a schema never ends', () => {
  expect(compileUserSchema({ allOf: [{ $ref: '#' }] })(1)[0].message).toMatch(/refers to itself/);
});

it.each([
  [{ type: 'text' }, /type/],
  [{ $ref: 'https://example.com/schema.json' }, /resolve/],
  [{ pattern: '(?=a)' }, /lookaround/],
])('refuses the schema %j', (schema, reason) => expect(() => compileUserSchema(schema)).toThrow(reason));
