import { z } from 'zod';
import { defineNode } from './node-type.ts';
import { numeric } from './setting-schemas.ts';

const TEN_YEARS_IN_SECONDS = 3650 * 86_400;

export const waitNode = defineNode({
  type: 'wait',
  summary: 'Pauses its branch. The pause outlasts restarts.',
  output: '`{until}`.',
  config: z.strictObject({
    seconds: numeric(z.number().min(0).max(TEN_YEARS_IN_SECONDS)).optional().describe('How long to wait.'),
    until: z.iso
      .datetime({ offset: true, error: 'Must be a time with a zone, such as 2030-01-31T09:00:00Z.' })
      .refine((time) => !(new Date(time).getUTCFullYear() > 9999), 'Must be before the year 10000.')
      .optional()
      .describe('When to go on. A time in the past does not wait.'),
  }),
  isOpenEnded: true,
  check: ({ seconds, until }) =>
    (seconds === undefined) === (until === undefined)
      ? [{ path: [], message: 'Give either `seconds` or `until`.' }]
      : [],
  evaluate: ({ seconds = 0, until }, now) => ({
    waitUntil: new Date(Math.max(now.getTime() + seconds * 1000, until === undefined ? 0 : Date.parse(until))),
  }),
});
