import { anyCase, isJsonObject, type JsonObject, jsonObjectSchema, jsonSchema } from '@warren/contracts';
import { z } from 'zod';
import type { SettingFault } from '../../node-type.ts';
import { numeric } from '../../setting-schemas.ts';
import { addonSetting } from '../addon.ts';
import { integrationLimits } from '../limits.ts';
import { caSchema } from '../settings.ts';

/** The settings of each operation. The first is required where it is a document, an update or a pipeline. */
const SETTINGS_OF = {
  find: ['filter', 'projection', 'sort', 'skip', 'limit'],
  findOne: ['filter', 'projection', 'sort', 'skip'],
  count: ['filter'],
  aggregate: ['pipeline'],
  insertOne: ['document'],
  insertMany: ['documents'],
  updateOne: ['update', 'filter', 'upsert', 'allowEmptyFilter'],
  updateMany: ['update', 'filter', 'upsert', 'allowEmptyFilter'],
  deleteOne: ['filter', 'allowEmptyFilter'],
  deleteMany: ['filter', 'allowEmptyFilter'],
};

type OperationName = keyof typeof SETTINGS_OF;

const operationSchema = anyCase(Object.keys(SETTINGS_OF) as [OperationName, ...OperationName[]]);
const { resultRows } = integrationLimits;

export const settingsSchema = z.strictObject({
  url: z.string().optional().describe('mongodb://user:password@host:port/database, or mongodb+srv://….'),
  addon: addonSetting,
  ca: caSchema.describe('The certificate authorities to trust, as PEM text. It turns TLS on.'),
  database: z.string().min(1).optional().describe('In place of the one in the URL.'),
  collection: z.string().min(1).describe('Its name.'),
  operation: operationSchema.describe('What to do.'),
  filter: jsonObjectSchema.optional().describe('Which documents. What comes from a template is only ever a value.'),
  allowEmptyFilter: z.boolean().optional().describe('Whether an update or a deletion may go without a filter.'),
  projection: jsonObjectSchema.optional().describe('Which fields to give.'),
  sort: jsonObjectSchema.optional().describe('Fields, each with 1 or -1.'),
  skip: numeric(z.int().min(0)).optional().describe('How many documents to pass over.'),
  limit: numeric(z.int().min(1).max(resultRows)).optional().describe('The most documents to give.'),
  document: jsonObjectSchema.optional().describe('For `insertOne`.'),
  documents: z
    .array(jsonObjectSchema)
    .max(resultRows, `Must not be more than the limit of ${resultRows}.`)
    .optional()
    .describe('For `insertMany`.'),
  update: jsonSchema.optional().describe('Update operators, the fields to set, or a pipeline.'),
  upsert: z.boolean().optional().describe('Whether to insert a document if none matches.'),
  pipeline: z.array(jsonObjectSchema).optional().describe('The stages of an `aggregate`.'),
});

export type Settings = z.output<typeof settingsSchema>;

const OPERATION_SETTINGS = new Set(Object.values(SETTINGS_OF).flat());

/** Takes the settings as written, and again once they are rendered. */
export function faultsIn(settings: Partial<JsonObject>): SettingFault[] {
  const operation = operationSchema.safeParse(settings.operation).data;
  if (!operation) return [];
  const own = SETTINGS_OF[operation];
  const faults: SettingFault[] = Object.keys(settings)
    .filter((key) => OPERATION_SETTINGS.has(key) && !own.includes(key))
    .map((key) => ({ path: [key], message: `${operation} has no such setting.`, fix: `It takes ${own.join(', ')}.` }));
  const [first = 'filter'] = own;
  if (first !== 'filter' && !(first in settings))
    faults.push({ path: [first], message: 'Is required.', fix: `Add \`${first}\`.` });
  const { filter = {}, allowEmptyFilter } = settings;
  if (
    own.includes('allowEmptyFilter') &&
    !allowEmptyFilter &&
    isJsonObject(filter) &&
    Object.keys(filter).length === 0
  ) {
    const fix = 'If that is meant, set `allowEmptyFilter: true`.';
    faults.push({ path: ['filter'], message: `Without a filter, ${operation} matches every document.`, fix });
  }
  return faults;
}
