import { type JsonObject, scheduleSettingsSchema, settingsJsonSchema } from '@warren/contracts';
import { asObject } from '../forms/shapes.ts';

const generated = settingsJsonSchema(scheduleSettingsSchema);
const known = asObject(generated.properties);

/** In the drawer's order, with what helps to fill each one in. */
const additions: Record<string, JsonObject> = {
  name: { description: 'A new name starts a new history.' },
  schedule: {
    examples: [
      'every 15 minutes',
      'every hour',
      'every day at 9am',
      'every weekday at 9am',
      'every monday at 8:30am',
      'first day of every month at noon',
    ],
  },
  cronExpression: {},
  intervalMinutes: {},
  dailyTime: {},
  days: {},
  timezone: { title: 'Time zone', examples: ['UTC', ...Intl.supportedValuesOf('timeZone')] },
  enabled: {},
  startDate: { format: 'date', description: null },
  endDate: { format: 'date', description: null },
};

const keys = [...new Set([...Object.keys(additions), ...Object.keys(known)])];

export const scheduleFormSchema: JsonObject = {
  ...generated,
  properties: Object.fromEntries(keys.map((key) => [key, { ...asObject(known[key]), ...additions[key] }])),
};
