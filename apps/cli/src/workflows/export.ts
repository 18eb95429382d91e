import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { Command } from '@commander-js/extra-typings';
import { z } from 'zod';
import { Api } from '../client/api.ts';
import { UsageError } from '../failure.ts';
import { positiveInteger } from '../input/arguments.ts';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';
import { joinDocuments } from './documents.ts';
import { fileNameOf } from './file-name.ts';
import { findWorkflowId, listedWorkflowSchema, WORKFLOW_HELP } from './find-workflow.ts';

const exportedSchema = listedWorkflowSchema.extend({ source: z.string() });
type Exported = z.infer<typeof exportedSchema>;

async function fetchWorkflows(api: Api, workflow: string | undefined, version?: number): Promise<Exported[]> {
  const ids =
    workflow === undefined
      ? (await api.list('/workflows', listedWorkflowSchema)).items.map(({ id }) => id)
      : [await findWorkflowId(api, workflow)];
  const workflows = [];
  for (const id of ids)
    workflows.push(await api.call('GET', `/workflows/${id}`, exportedSchema, { query: { version } }));
  return workflows;
}

async function writeFiles(folder: string, workflows: readonly Exported[]): Promise<void> {
  await mkdir(folder, { recursive: true });
  const items = [];
  for (const { id, name, version, source } of workflows) {
    const file = path.join(folder, fileNameOf(name));
    await writeFile(file, source);
    output.progress(file);
    items.push({ id, name, version, file });
  }
  output.result({ items });
}

export const exportCommand = () =>
  new Command('export')
    .summary('write deployed workflows back to files')
    .description(
      'Prints workflows as they were deployed, with references in place of secrets. The output deploys again.',
    )
    .argument('[workflow]', `${WORKFLOW_HELP}; all if none is named`)
    .option('-o, --out <folder>', 'write one file for each workflow into this folder')
    .option('--version <version>', 'an earlier version of the named workflow', positiveInteger)
    .addHelpText(
      'after',
      examples(
        'warren export order-intake > order-intake.yaml',
        'warren export order-intake --version 2',
        'warren export --out backup/',
      ),
    )
    .action(async (workflow, { out, version }) => {
      if (version && workflow === undefined) throw new UsageError('--version needs the name of a workflow.');
      const items = await fetchWorkflows(new Api(), workflow, version);
      if (items.length === 0) output.note('No workflows.');
      if (out === undefined) output.verbatim({ items }, joinDocuments(items.map(({ source }) => source)));
      else await writeFiles(out, items);
    });
