import { anyCase, jsonSchema, severities } from '@warren/contracts';
import { z } from 'zod';
import { StepFailure } from '../steps/step-failure.ts';
import { defineNode } from './node-type.ts';
import { textOf } from './setting-schemas.ts';

export const failNode = defineNode({
  type: 'fail',
  summary: 'Fails, and so fails the run unless something follows its `error` port.',
  output: 'None.',
  config: z.strictObject({
    message: jsonSchema.default('The workflow reached a `fail` node.').describe('What went wrong.'),
    code: z.string().min(1).max(100).default('Failed').describe('The kind of error.'),
    severity: anyCase(severities).optional().describe("In place of the workflow's."),
    details: jsonSchema.optional().describe('Any value to keep with the error.'),
  }),
  evaluate({ message, code, details, severity }) {
    throw new StepFailure(code, textOf(message), { details, severity, retryable: true });
  },
});
