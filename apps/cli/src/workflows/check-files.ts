import { type Fault, limits } from '@warren/contracts';
import { messageOf } from '../failure.ts';
import { nameOfFile, readText } from '../input/read.ts';
import { type Document, splitDocuments } from './documents.ts';
import { findFiles } from './find-files.ts';

/** A file may hold a whole export. The validator applies the limit on each workflow in it. */
const FILE_BYTES = 16 * limits.workflowFileBytes;

export interface CheckedWorkflow extends Document {
  file: string;
  name: string | undefined;
  /** Their lines count from the top of the file. */
  faults: Fault[];
  warnings: string[];
}

export const movedDown = (faults: readonly Fault[], offset: number): Fault[] =>
  faults.map((fault) => (fault.line === undefined ? fault : { ...fault, line: fault.line + offset }));

/** In the form that editors and CI systems link to the place. */
export function faultLine(file: string, { line, column, field, message, fix }: Fault): string {
  const place = [file, line, line && column].filter(Boolean).join(':');
  return [`${place}:`, field && `${field}:`, message, fix].filter(Boolean).join(' ');
}

export const warningLine = (file: string, warning: string): string => `${file}: warning: ${warning}`;

async function checkFile(path: string): Promise<CheckedWorkflow[]> {
  const { validateWorkflowFile } = await import('@warren/executor/workflow-file');
  const file = nameOfFile(path);
  let text: string;
  try {
    text = (await readText(path, FILE_BYTES)).replaceAll('\r', '\n');
  } catch (error) {
    const faults = [{ field: '', message: messageOf(error) }];
    return [{ file, source: '', offset: 0, name: undefined, faults, warnings: [] }];
  }
  return splitDocuments(text).map((document) => {
    const { name, faults, warnings } = validateWorkflowFile(document.source);
    return { ...document, file, name, faults: movedDown(faults, document.offset), warnings };
  });
}

/** Deployed together, the second would silently replace the first. */
function refuseRepeatedNames(workflows: readonly CheckedWorkflow[]): void {
  const fileOfName = new Map<string, string>();
  for (const { name, file, faults } of workflows) {
    if (name === undefined) continue;
    const other = fileOfName.get(name);
    if (other === undefined) fileOfName.set(name, file);
    else
      faults.push({
        field: 'name',
        message: `"${name}" is also the name of a workflow in ${other}.`,
        fix: 'Rename one.',
      });
  }
}

export async function checkFiles(paths: readonly string[]): Promise<CheckedWorkflow[]> {
  const workflows: CheckedWorkflow[] = [];
  for (const file of await findFiles(paths)) for (const workflow of await checkFile(file)) workflows.push(workflow);
  refuseRepeatedNames(workflows);
  return workflows;
}
