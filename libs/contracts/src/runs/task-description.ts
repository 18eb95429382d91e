import { isJsonObject, type Json } from '../basics/json.ts';
import { invalidInput } from '../basics/refusal.ts';

/** A manual run's input, with its task description in it. */
export function withTaskDescription(input: Json, given: string | undefined, isRequired: boolean): Json {
  const task = given ?? (isJsonObject(input) ? input.taskDescription : undefined);
  if (isRequired && (typeof task !== 'string' || task.trim() === '')) {
    const message = 'This workflow prompts for a task description.';
    throw invalidInput([{ field: 'taskDescription', message, fix: 'Give one.' }]);
  }
  if (given === undefined) return input;
  if (isJsonObject(input)) return { ...input, taskDescription: given };
  throw invalidInput([{ field: 'input', message: 'Must be an object when there is a task description.' }]);
}
