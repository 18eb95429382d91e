import { z } from 'zod';
import { isJsonObject } from '../basics/json.ts';
import { withShorthand } from '../basics/shorthand.ts';
import { anyCase, commaList, labelSchema } from '../basics/values.ts';

/** The page's own inputs, which are never part of a submission's data. */
export const formControls = { submission: '_submission', captcha: 'g-recaptcha-response' } as const;
export const isFormControl = (name: string): boolean => Object.values<string>(formControls).includes(name);

const OTHER_NAMES = new Map(
  Object.entries({ checkbox: 'boolean', phone: 'tel', 'email address': 'email', emailaddress: 'email', uri: 'url' }),
);
const ownName = (given: unknown) =>
  typeof given === 'string' ? (OTHER_NAMES.get(given.toLowerCase().replace(/[_-]/g, ' ')) ?? given) : given;

function kindOf<const Kinds extends readonly [string, ...string[]]>(kinds: Kinds) {
  const otherSpellings = [...OTHER_NAMES].filter(([, own]) => kinds.includes(own)).map(([other]) => other);
  return withShorthand({ otherSpellings }, ownName, anyCase(kinds));
}

const textTypes = ['text', 'textarea', 'email', 'url', 'tel'] as const;
export const formFieldTypes = [...textTypes, 'number', 'boolean', 'file', 'select', 'date'] as const;
export type FormFieldType = (typeof formFieldTypes)[number];
export const isTextField = (type: FormFieldType): boolean => textTypes.some((text) => text === type);

export const formFieldNameSchema = labelSchema(100)
  // A browser rewrites these two in an upload's field names.
  .refine((name) => !/["\\]/.test(name), 'Must not contain a quotation mark or a backslash.')
  .refine((name) => !isFormControl(name), 'The page uses that name itself. Choose another.');

const choice = z.union([z.string().min(1), z.number(), z.boolean()]).transform(String);
const optionSchema = withShorthand(
  { otherForm: choice },
  (given) => (isJsonObject(given) ? given : { value: given }),
  z.strictObject({
    value: choice.describe('What is submitted.'),
    label: choice.optional().describe('What is shown. Without it, the value.'),
  }),
).transform(({ value, label = value }) => ({ value, label }));

const boundSchema = z.union([z.number(), z.iso.date()], 'Must be a number, or a date like 2027-01-31.');
const fileTypeSchema = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^(?:\.?[\w.+-]+|[\w.+-]+\/(?:[\w.+-]+|\*))$/, 'Must be like `.pdf`, `application/pdf` or `image/*`.')
  .transform((text) => (/^\.|\//.test(text) ? text : `.${text}`));

export const megabytesSchema = z.number().min(1).max(100);

const rulesShape = {
  required: z.boolean().describe('Not empty or blank. A checkbox must be ticked.'),
  minLength: z.int().min(0).describe('For text, in characters.'),
  maxLength: z.int().min(1).describe('For text, in characters.'),
  pattern: z.string().min(1).describe('For text: an RE2 pattern, which matches anywhere unless it has `^` and `$`.'),
  format: kindOf(['email', 'url', 'tel', 'date']).describe('What a text must be.'),
  min: boundSchema.describe('The least number or date, itself included.'),
  max: boundSchema.describe('The greatest number or date, itself included.'),
  options: z.array(optionSchema).min(1).max(1000).describe('The choices of a `select`.'),
  accept: commaList(fileTypeSchema).describe('For a file: such as `.pdf`, `application/pdf` or `image/*`.'),
  maxSize: z.number().positive().max(100).describe('For a file, in megabytes, where it is below `maxFileSize`.'),
  message: z
    .string()
    .min(1)
    .max(1000)
    .describe('Said in place of the usual errors, except that of a file that is too large.'),
};

const OTHER_RULE_NAMES = new Map(
  Object.entries({
    ...{ minimum: 'min', minValue: 'min', minDate: 'min', maximum: 'max', maxValue: 'max', maxDate: 'max' },
    ...{ allowedValues: 'options', allowedTypes: 'accept', maxFileSize: 'maxSize' },
  }),
);

/** If a rule is given under both of its names, the other one stays, and is then refused. */
function withOwnRuleNames(given: unknown): unknown {
  if (!isJsonObject(given)) return given;
  const renamed = (key: string, own = OTHER_RULE_NAMES.get(key)) => (own && !Object.hasOwn(given, own) ? own : key);
  return Object.fromEntries(Object.entries(given).map(([key, value]) => [renamed(key), value]));
}

const ruleShorthand = { otherNames: Object.fromEntries(OTHER_RULE_NAMES) };
const someRules = z.strictObject(rulesShape).partial();
export const formRulesSchema = withShorthand(ruleShorthand, withOwnRuleNames, someRules);
export type FormRules = z.infer<typeof formRulesSchema>;

export const formFieldSchema = withShorthand(
  ruleShorthand,
  withOwnRuleNames,
  someRules.extend({
    name: formFieldNameSchema.describe('Its key in `form_data`.'),
    type: kindOf(formFieldTypes).default('text').describe('The kind of input.'),
    label: z.string().trim().min(1).max(1000).optional().describe('Without it, one is made from the name.'),
    placeholder: z.string().max(1000).optional().describe('Shown while it is empty.'),
    description: z.string().max(5000).optional().describe('A hint beside it.'),
    multiple: z.boolean().optional().describe('A `file` field takes several files.'),
    validation: formRulesSchema.optional().describe('Rules, which go before those on the field itself.'),
  }),
);
type WrittenField = z.infer<typeof formFieldSchema>;

/** A field with all of its rules, wherever they were written. */
export type FormField = Omit<WrittenField, 'validation' | 'label'> & { label: string };

export interface FormFieldSettings {
  formFields: WrittenField[];
  validationRules: Record<string, FormRules>;
}

function labelFrom(name: string): string {
  const words = name.replace(/(\p{Ll})(\p{Lu})(?=\p{Ll})/gu, (_, a: string, b: string) => `${a} ${b.toLowerCase()}`);
  return (words.replace(/[_-]+/g, ' ').trim() || name).replace(/^./u, (first) => first.toUpperCase());
}

function impliedType({ format, options, accept, maxSize, min, max }: FormRules): FormFieldType {
  const bound = min ?? max;
  if (options) return 'select';
  if (accept ?? maxSize) return 'file';
  if (bound !== undefined) return typeof bound === 'number' ? 'number' : 'date';
  return format ?? 'text';
}

/** The form's fields. A form that lists none has one for each name in `validationRules`. */
export function fieldsOfForm({ formFields, validationRules }: FormFieldSettings): FormField[] {
  const rules = new Map(Object.entries(validationRules));
  const fields: WrittenField[] =
    formFields.length > 0 ? formFields : [...rules].map(([name, given]) => ({ name, type: impliedType(given) }));
  return fields.map(({ validation, label, ...field }) => ({
    ...field,
    ...validation,
    ...rules.get(field.name),
    label: label ?? labelFrom(field.name),
  }));
}

const TYPES_OF_RULE: Partial<Record<keyof FormField, readonly FormFieldType[]>> = {
  ...{ minLength: textTypes, maxLength: textTypes, pattern: textTypes, format: [...textTypes, 'date'] },
  ...{ min: ['number', 'date'], max: ['number', 'date'], options: ['select'] },
  ...{ accept: ['file'], maxSize: ['file'], multiple: ['file'] },
};

/** Why the field's rules would be ignored, or could never be met. */
export function* contradictionsOf(field: FormField): Generator<string> {
  const { type, options, min, max, minLength = 0, maxLength = Infinity } = field;
  for (const [rule, types] of Object.entries(TYPES_OF_RULE)) {
    if (rule in field && !types.includes(type)) yield `\`${rule}\` is for ${types.join(', ')} fields, not ${type}.`;
  }
  if (type === 'select' && !options) yield 'A select field needs `options`, such as `options: [Sales, Support]`.';
  const hasBound = (kind: string) => typeof min === kind || typeof max === kind;
  if (type === 'number' && hasBound('string')) yield '`min` and `max` must be numbers.';
  if (type === 'date' && hasBound('number')) yield '`min` and `max` must be dates like 2027-01-31.';
  if (min !== undefined && max !== undefined && min > max) yield '`min` is more than `max`.';
  if (minLength > maxLength) yield '`minLength` is more than `maxLength`.';
}
