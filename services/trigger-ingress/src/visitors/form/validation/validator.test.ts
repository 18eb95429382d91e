import { formConfigSchema } from '@warren/contracts';
import { Submission } from '../submission.ts';
import { Validator } from './validator.ts';

function validate(config, values) {
  const submission = new Submission();
  for (const [name, value] of Object.entries(values)) submission.add(name, value);
  return new Validator(formConfigSchema.parse({ enableCaptcha: false, ...config })).validate(submission);
}
const check = (field, given) =>
  validate({ formFields: [{ name: 'a', ...field }] }, given === undefined ? {} : { a: given });

it.each([
  [{}, ' as typed ', ' as typed '],
  [{}, undefined, ''],
  [{}, 42, '42'],
  [{ minLength: 2 }, '', ''],
  [{ maxLength: 2 }, '😀😀', '😀😀'],
  [{ type: 'textarea', maxLength: 3 }, 'a\r\nb', 'a\r\nb'],
  [{ type: 'email' }, " o'neil+x@bücher.example ", "o'neil+x@bücher.example"],
  [{ type: 'url' }, 'https://example.com/a?b=c', 'https://example.com/a?b=c'],
  [{ type: 'tel' }, '+1 (555) 010-0199 ext. 4', '+1 (555) 010-0199 ext. 4'],
  [{ type: 'tel', pattern: '^\\+?[1-9]\\d{1,14}$' }, '+15550100199', '+15550100199'],
  [{ type: 'number', required: true, min: 0 }, '0', 0],
  [{ type: 'number' }, '-.5', -0.5],
  [{ type: 'number' }, '007', 7],
  [{ type: 'number' }, '1e3', 1000],
  [{ type: 'number' }, '9007199254740993', 9007199254740993n],
  [{ type: 'number' }, '', null],
  [{ type: 'boolean' }, undefined, false],
  [{ type: 'boolean' }, 'on', true],
  [{ type: 'boolean' }, 'false', false],
  [{ type: 'boolean' }, ['false', 'true'], true],
  [{ type: 'boolean', required: true }, true, true],
  [{ type: 'select', options: [{ value: 1, label: 'One' }] }, 1, '1'],
  [{ type: 'select', options: ['x'] }, '', null],
  [{ type: 'date', min: '2028-02-29', max: '2028-02-29' }, '2028-02-29', '2028-02-29'],
  [{ type: 'file' }, '', null],
  [{ type: 'file', multiple: true }, undefined, []],
])('reads %j, given %p', (field, given, value) => {
  expect(check(field, given)).toEqual({ data: { a: value }, errors: [], warnings: [] });
});

it.each([
  [{ required: true }, '  ', 'is required'],
  [{ required: true }, null, 'is required'],
  [{}, ['a', 'b'], 'single value'],
  [{}, { $ne: '' }, 'single value'],
  [{ minLength: 2 }, '😀', 'at least 2'],
  [{ maxLength: 2 }, 'abc', 'at most 2'],
  [{ format: 'email' }, 'nobody', 'email address'],
  [{ pattern: '^(a+)+$' }, `${'a'.repeat(5000)}!`, 'expected format'],
  [{ pattern: '^\\d+$' }, '1\nx', 'expected format'],
  [{ pattern: '^\\d+$', message: 'Digits only.' }, 'x', 'Digits only.'],
  [{ type: 'email' }, 'a@example.com, b@example.com', 'email address'],
  [{ type: 'email' }, 'a@example.com\r\nBcc: b@example.com', 'email address'],
  [{ type: 'url' }, 'javascript:alert(1)', 'web address'],
  [{ type: 'tel' }, 'call me', 'phone number'],
  ...['0x10', '1,5', '1e999', 'Infinity', '-', 'e5', true].map((given) => [{ type: 'number' }, given, 'a number']),
  [{ type: 'number', min: 0 }, '-1', '0 or more'],
  [{ type: 'number', max: 9 }, 10, '9 or less'],
  [{ type: 'boolean', required: true }, 'false', 'Tick this box'],
  [{ type: 'boolean' }, 'perhaps', 'true or false'],
  [{ type: 'select', options: [{ value: 'x', label: 'Ex' }] }, 'Ex', 'one of the options'],
  [{ type: 'date' }, '2027-02-29', 'real date'],
  [{ type: 'date', min: '2027-01-02' }, '2027-01-01', 'later date'],
  [{ type: 'date', max: '2027-01-02' }, '2027-01-03', 'earlier date'],
  [{ type: 'file', required: true }, undefined, 'Choose a file'],
  [{ type: 'file' }, { url: 'https://example.com/a' }, 'as a file'],
])('refuses case %#: %j', (field, given, message) => {
  expect(check(field, given).errors).toEqual([{ field: 'a', message: expect.stringContaining(message) }]);
});

it('leaves out a field that the form does not list, with a warning', () => {
  expect(validate({ formFields: [{ name: 'constructor' }] }, { isAdmin: 'true', _submission: '1' })).toEqual({
    data: { constructor: '' },
    errors: [],
    warnings: [{ field: 'isAdmin', message: expect.stringContaining('left out') }],
  });
});

it('takes any field if the form lists none, and still holds to its rules', () => {
  const config = { validationRules: { name: { required: true } } };
  expect(validate(config, { name: 'Ada', tags: ['a'] }).data).toEqual({ name: 'Ada', tags: ['a'] });
  expect(validate(config, { tags: ['a'] }).errors).toMatchObject([{ field: 'name' }]);
});
