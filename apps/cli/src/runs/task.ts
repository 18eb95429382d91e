import { Option } from '@commander-js/extra-typings';
import { Refused, UsageError } from '../failure.ts';
import { prompt } from '../input/prompt.ts';

export const taskOption = () => new Option('--task <description>', 'the task, for a workflow that prompts for one');

const wantsTask = (error: unknown) =>
  error instanceof Refused && error.problem.errors?.some(({ field }) => field === 'taskDescription');

/** Starts a run. If its workflow turns out to prompt for a task description, asks for one at the terminal. */
export async function withTask<Result>(
  given: string | undefined,
  start: (task?: string) => Promise<Result>,
): Promise<Result> {
  try {
    return await start(given);
  } catch (error) {
    if (given !== undefined || !wantsTask(error)) throw error;
    if (!process.stdin.isTTY) throw new UsageError('This workflow prompts for a task description. Pass --task.');
    return start(await prompt('Task description: '));
  }
}
