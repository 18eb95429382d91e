import { parseOrRefuse } from '../basics/refusal.ts';
import { fieldsOfForm, formConfigSchema, patternsOfForm } from './form.ts';

const parse = (config) => parseOrRefuse(formConfigSchema, { enableCaptcha: false, ...config });
const withField = (field) => ({ formFields: [{ name: 'a', ...field }] });

it('has the specified defaults', () => {
  expect(formConfigSchema.parse({ recaptchaSecretKey: 'key' })).toMatchObject({
    formId: 'form',
    enableCaptcha: true,
    captchaScoreThreshold: 0.5,
    rateLimit: 10,
    maxFileSize: 10,
    sendEmailNotification: false,
  });
});

it.each([
  [{ enableCaptcha: undefined }, /^recaptchaSecretKey: .*`recaptchaSiteKey`.*`enableCaptcha: false`/],
  [{ captchaScoreThreshold: 1.1 }, /^captchaScoreThreshold:/],
  [{ rateLimit: 0 }, /^rateLimit:/],
  [{ rateLimit: 1001 }, /^rateLimit:/],
  [{ maxFileSize: 0 }, /^maxFileSize:/],
  [{ maxFileSize: 101 }, /^maxFileSize:/],
  [{ redirectUrl: 'javascript:alert(1)' }, /^redirectUrl: Must be an http/],
  [{ sendEmailNotification: true }, /^emailTo: A notification needs a recipient/],
  [{ emailTo: 'a@example.com\nBcc: b@example.com' }, /^emailTo\[0\]: Must be an email/],
  [{ smtpUrl: 'mail.example.com' }, /^smtpUrl: Must be like smtp:/],
  [{ successMessage: 'Code {{ secrets.CODE }}' }, /^successMessage: Cannot use a secret/],
  [withField({ label: '{{\nsecrets.CODE }}' }), /^formFields: Cannot use a secret/],
  [withField({ type: 'colour' }), /^formFields\[0\].type:/],
  [withField({ name: '_submission' }), /uses that name itself/],
  [withField({ type: 'select' }), /needs `options`/],
  [withField({ min: 1 }), /`min` is for number, date fields, not text/],
  [withField({ type: 'date', min: 1 }), /must be dates/],
  [withField({ type: 'number', min: 2, max: 1 }), /`min` is more than `max`/],
  [{ formFields: [{ name: 'a' }, { name: 'a' }] }, /^formFields\[1\].name: Another field/],
  [{ ...withField({}), validationRules: { b: { required: true } } }, /^validationRules.b: No field has that name/],
  [{ validationRules: { a: { minLenght: 2 } } }, /minLenght/],
  [{ validationRules: '{"a":' }, /^validationRules:/],
])('refuses %j', (config, message) => {
  expect(() => parse(config)).toThrow(message);
});

it('knows the field types by their other names', () => {
  const formFields = ['Checkbox', 'Phone', 'Email address', 'URL'].map((type) => ({ name: type, type }));
  expect(fieldsOfForm(parse({ formFields })).map(({ type }) => type)).toEqual(['boolean', 'tel', 'email', 'url']);
});

it('joins the rules of a field, wherever they are written', () => {
  const config = parse({
    formFields: [{ name: 'firstName', required: true, validation: { minLength: 2, maxLength: 5 } }],
    validationRules: '{"firstName": {"maxLength": 9}}',
  });
  expect(fieldsOfForm(config)).toEqual([
    { name: 'firstName', label: 'First name', type: 'text', required: true, minLength: 2, maxLength: 9 },
  ]);
});

it('makes fields of the rules when none are listed', () => {
  const validationRules = { a: {}, b: { format: 'email' }, c: { minValue: 0 }, d: { allowedValues: ['x'] } };
  expect(fieldsOfForm(parse({ validationRules })).map(({ type }) => type)).toEqual([
    'text',
    'email',
    'number',
    'select',
  ]);
});

it('says where each pattern was written', () => {
  const formFields = [{ name: 'a', pattern: '1' }, { name: 'b', validation: { pattern: '2' } }, { name: 'c' }];
  expect(patternsOfForm(parse({ formFields, validationRules: { c: { pattern: '3' } } }))).toEqual([
    { path: ['formFields', 0, 'pattern'], pattern: '1' },
    { path: ['formFields', 1, 'validation', 'pattern'], pattern: '2' },
    { path: ['validationRules', 'c', 'pattern'], pattern: '3' },
  ]);
});
