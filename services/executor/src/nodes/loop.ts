import { jsonSchema, limits } from '@warren/contracts';
import { z } from 'zod';
import { defineNode } from './node-type.ts';
import { numeric } from './setting-schemas.ts';

export const loopNode = defineNode({
  type: 'loop',
  summary: 'Runs its own `nodes` for each item of a list.',
  output: "`{count, results}`. An item's result is the output of the last node in the list that was not skipped.",
  config: z.strictObject({
    items: z
      .array(jsonSchema)
      .max(limits.loopItems, `Has more items than the limit of ${limits.loopItems}.`)
      .describe('The list.'),
    concurrency: numeric(z.int().min(1).max(limits.loopConcurrency)).default(1).describe('How many items at once.'),
  }),
  hasBody: true,
  isOpenEnded: true,
  evaluate: ({ items, concurrency }) => ({ items, concurrency }),
});
