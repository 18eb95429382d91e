import { jsonSchema, oneOrMany } from '@warren/contracts';
import { z } from 'zod';
import { defineNode } from '../../node-type.ts';
import { addonSetting, serverFaults, urlOf } from '../addon.ts';
import { CONNECTION_BOUNDS, connectionKey } from '../network.ts';
import { Pool } from '../pool.ts';
import { caSchema, otherUrlNames, urlSettings, withOtherNames } from '../settings.ts';
import type { Session } from './session.ts';
import { readTarget } from './target.ts';

const MOST_PARAMETERS = 65_535;

const settingsSchema = z.strictObject({
  url: z.string().optional().describe('postgres://user:password@host:port/database.'),
  addon: addonSetting,
  ca: caSchema,
  query: z
    .string()
    .regex(/\S/, 'Must not be empty.')
    .refine((text) => !text.includes('\0'), 'Must not hold NUL.')
    .meta({ description: 'One SQL statement. It is never a template.', contentMediaType: 'application/sql' }),
  parameters: oneOrMany(jsonSchema)
    .refine(
      (values) => values.length <= MOST_PARAMETERS,
      `Must not be more than the limit of ${MOST_PARAMETERS} values.`,
    )
    .default([])
    .describe('The values of $1, $2 and so on.'),
});

const SPLICED = {
  path: ['query'],
  message: 'A query cannot hold a template, because its value would be run as SQL.',
  fix: 'Write $1, $2, … in the query, and list the values under `parameters`.',
};

const sessions = new Pool<Session>(CONNECTION_BOUNDS);

export const postgresNode = defineNode({
  type: 'postgres',
  summary: 'Runs one SQL statement, with its values as parameters.',
  output: '`{rows, rowCount}`.',
  config: withOtherNames({ ...otherUrlNames, params: 'parameters' }, settingsSchema),
  urls: urlSettings,
  literals: ['query', 'addon'],
  takesAddon: true,
  check: (written) => [
    ...serverFaults(written),
    ...(typeof written.query === 'string' && written.query.includes('{{') ? [SPLICED] : []),
  ],
  close: () => sessions.close(),
  async perform({ url: given, addon, ca, ...statement }, context) {
    const url = urlOf({ url: given, addon }, 'postgres', context);
    const { egress, signal } = context;
    const target = readTarget(url, ca);
    const open = async () => (await import('./session.ts')).Session.open(egress, target, signal);
    const key = connectionKey(context, url, ca);
    return { output: await sessions.use({ key, signal, open }, (session) => session.run(statement)) };
  },
});
