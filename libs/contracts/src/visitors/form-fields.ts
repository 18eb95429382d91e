import { z } from 'zod';
import { isJsonObject } from '../basics/json.ts';
import { anyCase, labelSchema, oneOrMany } from '../basics/values.ts';

/** The page's own inputs, which are never part of a submission's data. */
export const formControls = { submission: '_submission', captcha: 'g-recaptcha-response' } as const;
export const isFormControl = (name: string): boolean => Object.values<string>(formControls).includes(name);

const OTHER_NAMES = new Map(
  Object.entries({ checkbox: 'boolean', phone: 'tel', 'email address': 'email', emailaddress: 'email', uri: 'url' }),
);
const ownName = (given: unknown) =>
  typeof given === 'string' ? (OTHER_NAMES.get(given.toLowerCase().replace(/[_-]/g, ' ')) ?? given) : given;

const textTypes = ['text', 'textarea', 'email', 'url', 'tel'] as const;
export const formFieldTypes = [...textTypes, 'number', 'boolean', 'file', 'select', 'date'] as const;
export type FormFieldType = (typeof formFieldTypes)[number];
export const isTextField = (type: FormFieldType): boolean => textTypes.some((text) => text === type);

export const formFieldNameSchema = labelSchema(100)
  // A browser rewrites these two in an upload's field names.
  .refine((name) => !/["\\]/.test(name), 'Must not contain a quotation mark or a backslash.')
  .refine((name) => !isFormControl(name), 'The page uses that name itself. Choose another.');

const choice = z.union([z.string().min(1), z.number(), z.boolean()]).transform(String);
const optionSchema = z
  .preprocess(
    (given) => (isJsonObject(given) ? given : { value: given }),
    z.strictObject({ value: choice, label: choice.optional() }),
  )
  .transform(({ value, label = value }) => ({ value, label }));

const boundSchema = z.union([z.number(), z.iso.date()], 'Must be a number, or a date like 2027-01-31.');
const fileTypeSchema = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^(?:\.?[\w.+-]+|[\w.+-]+\/(?:[\w.+-]+|\*))$/, 'Must be like `.pdf`, `application/pdf` or `image/*`.')
  .transform((text) => (/^\.|\//.test(text) ? text : `.${text}`));

export const megabytesSchema = z.number().min(1).max(100);

const rulesShape = {
  required: z.boolean(),
  minLength: z.int().min(0),
  maxLength: z.int().min(1),
  pattern: z.string().min(1),
  format: z.preprocess(ownName, anyCase(['email', 'url', 'tel', 'date'])),
  min: boundSchema,
  max: boundSchema,
  options: z.array(optionSchema).min(1).max(1000),
  accept: z.preprocess((given) => (typeof given === 'string' ? given.split(',') : given), oneOrMany(fileTypeSchema)),
  maxSize: z.number().positive().max(100).describe('In megabytes.'),
  message: z.string().min(1).max(1000).describe('Said in place of the usual error.'),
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

const someRules = z.strictObject(rulesShape).partial();
export const formRulesSchema = z.preprocess(withOwnRuleNames, someRules);
export type FormRules = z.infer<typeof formRulesSchema>;

export const formFieldSchema = z.preprocess(
  withOwnRuleNames,
  someRules.extend({
    name: formFieldNameSchema,
    type: z.preprocess(ownName, anyCase(formFieldTypes)).default('text'),
    label: z.string().trim().min(1).max(1000).optional(),
    placeholder: z.string().max(1000).optional(),
    description: z.string().max(5000).optional(),
    multiple: z.boolean().optional().describe('A `file` field takes several files.'),
    validation: formRulesSchema.optional(),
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
