import { idSchema, isJsonObject, limits } from '@warren/contracts';
import { z } from 'zod';
import { StepFailure } from '../steps/step-failure.ts';
import { defineNode } from './node-type.ts';
import { numeric } from './setting-schemas.ts';

export const retryRunNode = defineNode({
  type: 'retry-run',
  summary: 'Retries a failed run from the step that failed, a bounded number of times.',
  output: '`{runId, retried, retries}`.',
  config: z.strictObject({
    runId: idSchema.nullish().describe('The default is the run that the error trigger names.'),
    maxRetries: numeric(z.int().min(1).max(limits.runRetries))
      .default(3)
      .describe('The most retries of that run by such nodes, over all of its failures.'),
  }),
  isInternal: true,
  ports: () => ['retried', 'exhausted', 'skipped'],
  async perform(config, { caller, idempotencyKey, tools }) {
    const { trigger } = caller.origin;
    const named = isJsonObject(trigger) && isJsonObject(trigger.workflow) ? trigger.workflow.executionId : undefined;
    const runId = config.runId ?? named;
    // A listener's failure names no run.
    if (runId === null) return { output: { runId, retried: false, retries: 0 }, port: 'skipped' };
    const id = idSchema.safeParse(runId).data;
    if (!id) throw new StepFailure('InvalidSetting', 'The trigger names no run. Give `runId`.');
    const { outcome, retries } = await tools.runs.retry(caller, id, { key: idempotencyKey, most: config.maxRetries });
    return { output: { runId: id, retried: outcome === 'retried', retries }, port: outcome };
  },
});
