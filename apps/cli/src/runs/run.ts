import { existsSync } from 'node:fs';
import { Command } from '@commander-js/extra-typings';
import { type Json, limits, parseUserJson, startRun } from '@warren/contracts';
import { z } from 'zod';
import { Api } from '../client/api.ts';
import { messageOf, UsageError } from '../failure.ts';
import { parsedBy } from '../input/arguments.ts';
import { nameOfFile, readText, STDIN } from '../input/read.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { findWorkflowId, WORKFLOW_HELP } from '../workflows/find-workflow.ts';
import { taskOption, withTask } from './task.ts';
import { timeoutOption, waitOption, watchRun } from './watch.ts';

const headerValue = parsedBy(z.string().regex(/^[ -~]{1,1000}$/), 'Must be 1 to 1000 printable ASCII characters.');

async function readInput(given: string): Promise<Json> {
  const file = given === STDIN ? STDIN : /^@(.+)$/s.exec(given)?.[1];
  const text = file === undefined ? given : await readText(file, limits.managementBodyBytes);
  try {
    return parseUserJson(text);
  } catch (error) {
    if (file === undefined && existsSync(given))
      throw new UsageError(`To read the input from a file, write --input @${given}`);
    throw new UsageError(`${file === undefined ? '--input' : nameOfFile(file)} is not valid JSON: ${messageOf(error)}`);
  }
}

export const runCommand = () =>
  new Command('run')
    .summary('start a run of a workflow')
    .description("Starts a run of a workflow, and prints the run's id.")
    .argument('<workflow>', WORKFLOW_HELP)
    .option('-i, --input <json>', "the trigger's output: JSON, @file, or - for standard input", '{}')
    .option('--idempotency-key <key>', 'start no second run if the command is repeated with this key', headerValue)
    .addOption(taskOption())
    .addOption(waitOption())
    .addOption(timeoutOption().implies({ wait: true }))
    .addHelpText(
      'after',
      examples(
        `warren run hello --input '{"name":"Ada"}' --wait`,
        'warren run import --input @orders.json --idempotency-key orders-2026-01',
        'cat event.json | warren run import --input - --timeout 60 --json',
      ),
    )
    .action(async (workflow, { input, task, idempotencyKey, wait, timeout }) => {
      const body = { input: await readInput(input) };
      const api = new Api();
      const path = `/workflows/${await findWorkflowId(api, workflow)}/runs`;
      const started = await withTask(task, (taskDescription) =>
        api.call('POST', path, startRun.reply, { body: { ...body, taskDescription }, idempotencyKey }),
      );
      if (started.runId === null) output.result(started, 'Nothing was new, so no run started.');
      else if (wait) {
        output.progress(`Run ${started.runId} started`);
        await watchRun(api, started.runId, timeout);
      } else output.result(started, started.runId);
    });
