import { type Reading, readWorkflowFile } from './read-workflow-file.ts';

export { workflowFileSchema } from '../file-schema/file-schema.ts';
export { describeSettings } from '../file-schema/settings.ts';

/** All that a deployment would say of a file, except what only a server knows, such as a path that is taken. */
export function validateWorkflowFile(source: string): Omit<Reading, 'file'> {
  const { name, faults, warnings } = readWorkflowFile(source);
  return { name, faults, warnings };
}
