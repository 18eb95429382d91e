import { Command } from '@commander-js/extra-typings';
import { output } from '../terminal/output.ts';
import { examples } from '../terminal/text.ts';

async function printSchema(): Promise<void> {
  const { workflowFileSchema } = await import('@warren/executor/workflow-file');
  const schema = workflowFileSchema();
  output.verbatim(schema, `${JSON.stringify(schema, null, 2)}\n`);
}

export const schemaCommand = () =>
  new Command('schema')
    .summary('print the JSON Schema of workflow files, for editors')
    .description('Prints the JSON Schema of workflow files, with which an editor completes and checks them.')
    .addHelpText('after', examples('warren schema > .workflow.schema.json'))
    .action(printSchema);
