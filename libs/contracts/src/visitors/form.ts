import { z } from 'zod';
import { withShorthand } from '../basics/shorthand.ts';
import { anyCase, commaList, labelSchema } from '../basics/values.ts';
import { orJsonText } from '../triggers/expected-input.ts';
import { httpUrlSchema, maxBodySizeSchema, rateWindowsSchema } from '../triggers/http-settings.ts';
import { checkedText, secretsNamedIn } from '../triggers/references.ts';
import {
  contradictionsOf,
  fieldsOfForm,
  formFieldNameSchema,
  formFieldSchema,
  type FormFieldSettings,
  formRulesSchema,
  megabytesSchema,
} from './form-fields.ts';

export {
  fieldsOfForm,
  formControls,
  type FormField,
  type FormFieldType,
  isFormControl,
  isTextField,
} from './form-fields.ts';

const MOST_FIELDS = 200;
const SHOWN = [
  'formId',
  'formTitle',
  'description',
  'formFields',
  'validationRules',
  'submitLabel',
  'successMessage',
  'redirectUrl',
] as const;

/** What a browser accepts, in any script, with a dot in the domain. It can hold no name, comment or second address. */
export const isEmailAddress = (text: string): boolean =>
  text.length <= 254 &&
  /^[\p{L}\p{M}\p{N}.!#$%&'*+/=?^_`{|}~-]+@[\p{L}\p{M}\p{N}-]+(?:\.[\p{L}\p{M}\p{N}-]+)+$/u.test(text);

const addressSchema = checkedText(isEmailAddress, 'Must be an email address.');
const isSmtpUrl = (text: string) => /^smtps?:\/\/./i.test(text) && URL.canParse(text);

const settingsSchema = z.strictObject({
  formId: labelSchema(200).default('form').describe("Names the form in its output. The URL uses the workflow's id."),
  formTitle: labelSchema(200).optional().describe('The heading. Without it, `Form`.'),
  description: z.string().max(10_000).optional().describe('The text under the heading.'),
  formFields: orJsonText('array', z.array(formFieldSchema).max(MOST_FIELDS))
    .default([])
    .describe('The inputs. Without any, the form takes whatever fields are posted.'),
  validationRules: orJsonText('object', z.record(formFieldNameSchema, formRulesSchema))
    .default({})
    .describe('Further rules, by the name of the field.'),
  maxFileSize: megabytesSchema.default(10).describe('The largest file, in megabytes of 1,048,576 bytes.'),
  maxBodySize: maxBodySizeSchema.describe('The most bytes of all fields together, files aside.'),
  submitLabel: labelSchema(100).default('Submit').describe("The button's text."),
  successMessage: z
    .string()
    .min(1)
    .max(10_000)
    .default('Thank you. Your submission has been received.')
    .describe('Shown once the submission is stored.'),
  redirectUrl: httpUrlSchema.optional().describe('Where a browser is sent, by a 303, in place of the success message.'),
  responseTimeoutSeconds: z
    .number()
    .min(0)
    .max(300)
    .default(5)
    .describe("How long to wait for the run's reply. `0` answers at once."),
  rateLimit: z
    .union([z.int().min(1).max(1000), rateWindowsSchema, z.literal(false)], {
      error: 'Must be a number from 1 to 1000, any of `{perMinute, perHour, perDay}`, or `false`.',
    })
    .default(10)
    .describe('Submissions from one address. A number is per hour.'),

  enableCaptcha: z.boolean().default(true).describe('Whether a submission must pass reCAPTCHA.'),
  recaptchaVersion: withShorthand(
    { otherForm: z.literal([2, 3]) },
    (given) => (typeof given === 'number' ? `v${given}` : given),
    anyCase(['v3', 'v2', 'v2-invisible']),
  )
    .default('v3')
    .describe('That of the keys. `v2` is the checkbox.'),
  recaptchaSiteKey: z
    .string()
    .min(1)
    .optional()
    .describe('The generated page needs it. Leave it out only if your own page posts the form.'),
  recaptchaSecretKey: z.string().min(1).optional().describe('Required while CAPTCHA is on.'),
  recaptchaVerifyUrl: httpUrlSchema
    .default('https://www.google.com/recaptcha/api/siteverify')
    .describe('Where tokens are verified.'),
  captchaScoreThreshold: z.number().min(0).max(1).default(0.5).describe('The lowest v3 score that passes.'),

  sendEmailNotification: z.boolean().default(false).describe('Whether to mail each submission.'),
  emailTo: commaList(addressSchema).default([]).describe('Who gets that mail. Required for a notification.'),
  emailFrom: addressSchema
    .optional()
    .describe('Without it, the login if that is an address, and else the first recipient.'),
  smtpUrl: checkedText(isSmtpUrl, 'Must be like smtp://user:password@host:587, or the same with smtps.')
    .optional()
    .describe("Without it, mail goes through the operator's WARREN_SMTP_URL."),
});
export type FormConfig = z.infer<typeof settingsSchema>;

type Objection = [path: PropertyKey[], message: string];

function* objectionsToFields(config: FormFieldSettings): Generator<Objection> {
  const names = config.formFields.map(({ name }) => name);
  for (const [at, field] of fieldsOfForm(config).entries()) {
    const path = names.length > 0 ? ['formFields', at] : ['validationRules', field.name];
    if (names.slice(0, at).includes(field.name)) yield [[...path, 'name'], 'Another field has that name.'];
    for (const message of contradictionsOf(field)) yield [path, message];
  }
  for (const name of Object.keys(config.validationRules)) {
    if (names.length === 0 || names.includes(name)) continue;
    yield [['validationRules', name], 'No field has that name. Add it to `formFields`, or remove its rules.'];
  }
}

function* objectionsTo(config: FormConfig): Generator<Objection> {
  yield* objectionsToFields(config);
  if (config.enableCaptcha && config.recaptchaSecretKey === undefined) {
    const fix = 'Give `recaptchaSiteKey` and `recaptchaSecretKey`, or write `enableCaptcha: false`.';
    yield [['recaptchaSecretKey'], `CAPTCHA is on unless it is turned off, and needs its keys. ${fix}`];
  }
  if (config.sendEmailNotification && config.emailTo.length === 0) {
    yield [['emailTo'], 'A notification needs a recipient, such as `emailTo: team@example.com`.'];
  }
  for (const key of SHOWN) {
    if (secretsNamedIn(config[key] ?? null).length === 0) continue;
    yield [[key], 'Cannot use a secret, because visitors see its value. Use {{ vars.NAME }}.'];
  }
}

export const formConfigSchema = settingsSchema.check(({ value, issues }) => {
  for (const [path, message] of objectionsTo(value)) issues.push({ code: 'custom', input: value, path, message });
});

/** Each `pattern` with the place of its field, for a caller that can compile it. */
export function patternsOfForm(config: FormFieldSettings): { path: (string | number)[]; pattern: string }[] {
  return fieldsOfForm(config).flatMap(({ name, pattern }, at) => {
    if (pattern === undefined) return [];
    if (config.validationRules[name]?.pattern) return [{ path: ['validationRules', name, 'pattern'], pattern }];
    const place = config.formFields[at]?.validation?.pattern ? ['validation', 'pattern'] : ['pattern'];
    return [{ path: ['formFields', at, ...place], pattern }];
  });
}
