import { availableParallelism } from 'node:os';
import { type Json, jsonSchema, limits, parseUserJson, stringifyJson } from '@warren/contracts';
import { z } from 'zod';
import { StepFailure } from '../../../steps/step-failure.ts';
import { defineNode } from '../../node-type.ts';
import { numeric } from '../../setting-schemas.ts';
import { integrationLimits } from '../limits.ts';
import { Pool } from '../pool.ts';
import { LEAST_MEMORY_MB } from './bounded-memory.ts';
import type { Job, Limit, Thrown } from './job.ts';
import { Thread } from './thread.ts';

const MOST_FRAMES = 20;
const RUN_NAMES = new Set(['trigger', 'vars', 'execution', 'item', 'index']);

const config = z.strictObject({
  code: z.string().regex(/\S/, 'Must not be empty.').meta({
    description: 'The body of an async function. It is never a template.',
    contentMediaType: 'text/javascript',
  }),
  input: jsonSchema
    .default(null)
    .describe('Any value, which the code sees as `input`. It is also the way to hand the code a secret.'),
  timeoutMs: numeric(z.int().min(1).max(integrationLimits.codeMs)).default(5000).describe('How long the code may run.'),
  memoryMb: numeric(z.int().min(LEAST_MEMORY_MB).max(integrationLimits.codeMemoryMb))
    .default(64)
    .describe("How much memory it may use, with the engine's own 6 MB or so."),
});

const threadCount = availableParallelism() >= 8 ? 4 : 2;
const threads = new Pool<Thread>({ most: threadCount, mostPerKey: threadCount, idleMs: 60_000 });

/** A run's values can be large, so only those that the code names are sent to the thread. */
function jobOf({ code, input, ...bounds }: z.output<typeof config>, scope: Record<string, Json>): Job {
  const isNode = (name: string) => !RUN_NAMES.has(name);
  const named = Object.entries(scope).filter(
    ([name]) => code.includes(name) || (isNode(name) && code.includes('nodes')),
  );
  return {
    code,
    input: stringifyJson(input),
    values: new Map(named.map(([name, value]) => [name, stringifyJson(value)])),
    nodeIds: named.map(([name]) => name).filter(isNode),
    mostOutputLength: limits.nodeOutputBytes,
    ...bounds,
  };
}

/** The frames of the user's own code, which starts on the second line of what QuickJS was given. */
function framesOf(stack: string, code: string): string[] {
  const lastLine = code.trimEnd().split('\n').length;
  return stack
    .split('\n')
    .filter((frame) => /\bcode:\d/.test(frame))
    .slice(0, MOST_FRAMES)
    .map((frame) =>
      frame.replace(/\bcode:(\d+)/, (_, line: string) => `code:${Math.min(Math.max(Number(line) - 1, 1), lastLine)}`),
    );
}

function failureOf({ thrown, limit }: { thrown: Thrown; limit?: Limit }, logs: string[], job: Job): StepFailure {
  const reasons: Record<Limit, string> = {
    time: `The code ran longer than its time limit of ${job.timeoutMs} ms`,
    memory: `The code needs more than its memory limit of ${job.memoryMb} MB`,
    stack: 'The code nests deeper than the stack limit allows',
    output: `The code returned more than the output limit of ${job.mostOutputLength} bytes`,
  };
  const reason = limit ? reasons[limit] : thrown.message;
  const frames = framesOf(thrown.stack, job.code);
  const line = /\bcode:(\d+)/.exec(frames[0] ?? '')?.[1];
  return new StepFailure(limit ? 'LimitExceeded' : 'CodeError', line ? `${reason} (line ${line})` : reason, {
    details: { line: line ? Number(line) : null, stack: [reason, ...frames].join('\n'), logs },
    // The code meets nothing outside, so only a busy machine can make one attempt differ from the next.
    retryable: limit === 'time',
  });
}

export const codeNode = defineNode({
  type: 'code',
  summary: 'Runs JavaScript in a sandbox, and outputs what it returns.',
  output: 'What the code returns, as `JSON.stringify` would write it, up to 16 MiB.',
  config,
  literals: ['code'],
  seesAll: true,
  close: () => threads.close(),
  async perform(settings, { scope, signal }) {
    const job = jobOf(settings, scope);
    const { ending, logs } = await threads.use({ key: '', signal, open: () => Thread.start() }, (thread) =>
      thread.run(job),
    );
    if ('thrown' in ending) throw failureOf(ending, logs, job);
    try {
      return { output: parseUserJson(ending.output) };
    } catch (error) {
      throw new StepFailure('LimitExceeded', `The code's output cannot be kept: ${(error as Error).message}.`);
    }
  },
});
