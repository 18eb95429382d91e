import { jsonSchema, stringifyJson, workerLimits } from '@warren/contracts';
import { z } from 'zod';
import { StepFailure } from '../steps/step-failure.ts';
import { addonOf, addonSetting } from './integrations/addon.ts';
import { defineNode, type SettingFault } from './node-type.ts';

/** The codes with which a worker says that the job itself is not at fault. */
const PASSING_FAULTS = ['Internal', 'Unavailable', 'Timeout', 'MailboxFull'];
const WHOLE_SECRET = /\{\{-?\s*secrets\.[\w-]+\s*-?\}\}/;

const secretInInput: SettingFault = {
  path: ['input'],
  message: 'Cannot hold a secret, since a job is stored on the broker.',
  fix: 'Give the secret to the worker itself.',
};
const templateAsAddon: SettingFault = {
  path: ['addon'],
  message: 'Cannot be a template, since a run gets only the add-ons in its file.',
  fix: "Write the add-on's id or label.",
};

export const workerJobNode = defineNode({
  type: 'worker-job',
  summary: 'Hands a job to one of your own workers, and waits for its answer.',
  output: "The worker's result.",
  config: z.strictObject({
    job: z
      .string()
      .regex(/^[A-Za-z\d][\w.:-]{0,149}$/, 'Must be up to 150 letters, digits and `._:-`.')
      .describe('Its name, such as `invoice.render.v1`.'),
    input: jsonSchema.default({}).describe("The job's request."),
    retryOn: z.array(z.string()).default([]).describe("The codes of the job's own errors that `retry` applies to."),
    addon: addonSetting.describe("A RabbitMQ add-on's id or label. The default is the organisation's virtual host."),
  }),
  takesAddon: true,
  literals: ['addon'],
  isInternal: true,
  defaultTimeoutSeconds: 3600,
  longestTimeoutSeconds: workerLimits.jobTimeoutSeconds,
  check: ({ input = null, addon }) => [
    ...(WHOLE_SECRET.test(stringifyJson(input)) ? [secretInInput] : []),
    ...(typeof addon === 'string' && addon.includes('{{') ? [templateAsAddon] : []),
  ],
  async perform({ job, input, retryOn, addon }, context) {
    const { caller, idempotencyKey: id, attemptKey, timeoutMs, mask, tools } = context;
    if (addon !== undefined) addonOf(addon, 'rabbitmq', context);
    const order = { id, attemptKey, job, input: mask(input), addon: addon ?? null, timeoutMs };
    const outcome = await tools.workers.ask(caller, order);
    if ('pendingUntil' in outcome) return outcome;
    if (outcome.ok) return { output: outcome.value };
    const { code, message, details } = outcome.error;
    throw new StepFailure(code, message, { details, retryable: [...PASSING_FAULTS, ...retryOn].includes(code) });
  },
});
