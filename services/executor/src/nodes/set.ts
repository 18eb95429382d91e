import { z } from 'zod';
import { defineNode } from './node-type.ts';
import { requiredJson } from './setting-schemas.ts';

export const setNode = defineNode({
  type: 'set',
  summary: 'Builds a value for later nodes.',
  output: '`values`.',
  config: z.strictObject({ values: requiredJson.describe("The node's output.") }),
  evaluate: ({ values }) => ({ output: values }),
});
