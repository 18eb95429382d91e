import { anyCase, isJsonObject, type Json, labelSchema, limits, severities } from '@warren/contracts';
import { z } from 'zod';
import { ONE_TRIGGER, readTrigger } from './check-trigger.ts';
import { GraphCompiler } from './compile-graph.ts';
import type { Faults } from './faults.ts';
import { readTool } from './read-tool.ts';
import type { CompiledWorkflow } from './workflow.ts';

const YEAR_IN_SECONDS = 365 * 86_400;

export const fileSchema = z.strictObject({
  $schema: z.string().optional().describe('Where editors find this schema. Warren does not read it.'),
  name: labelSchema(limits.workflowNameLength)
    .normalize()
    .describe('Any line of up to 200 characters. Deploying a name again adds a version to that workflow.'),
  description: z.string().optional().describe('For readers, and for a model that has the workflow as a tool.'),
  maxConcurrent: z
    .int()
    .min(1)
    .max(1_000_000)
    .optional()
    .describe('The most runs that may be running or waiting at once. Others queue, oldest first.'),
  timeoutSeconds: z
    .number()
    .positive()
    .max(YEAR_IN_SECONDS)
    .optional()
    .describe('The longest that a run may take once it has left the queue.'),
  severity: anyCase(severities).optional().describe('Of its failures, for error workflows. Without it, `error`.'),
  promptForTaskDescription: z.boolean().optional().describe('Whether a manual run needs a task description.'),
  tool: z.unknown().optional().describe('Makes it a tool for MCP clients.'),
  trigger: z.unknown().optional().describe('What starts a run. A workflow has exactly one.'),
  schedules: z.array(z.unknown()).optional().describe('Further schedules, whatever the trigger.'),
  nodes: z.array(z.unknown()).describe('The steps of a run.'),
});

export type Draft = Omit<CompiledWorkflow, 'name' | 'trigger'> & Partial<Pick<CompiledWorkflow, 'name' | 'trigger'>>;

/** Compiles as much of a document as it can, and adds the rest to `faults`. */
export function compileWorkflow(document: Json, faults: Faults): Draft | undefined {
  if (!isJsonObject(document)) {
    const message = document === null ? 'The file is empty.' : 'This is not a workflow file.';
    faults.add([], message, 'A workflow is a map with `name`, `trigger` and `nodes`.');
    return undefined;
  }
  const { triggers, ...fields } = document;
  if (triggers !== undefined) faults.add(['triggers'], ONE_TRIGGER, 'Give one, under `trigger`.');
  const file = faults.parse(fileSchema, fields, []);
  const trigger = triggers === undefined || fields.trigger ? readTrigger(fields.trigger, faults) : undefined;
  const compiler = new GraphCompiler(faults);
  const graph = compiler.compile(Array.isArray(fields.nodes) ? fields.nodes : []);
  const keysOf = (store: string) => [
    ...new Set(compiler.references.flatMap(({ name, key }) => (name === store && key ? [key] : []))),
  ];
  return {
    name: fileSchema.shape.name.safeParse(fields.name).data,
    description: file?.description,
    tool: readTool(fields.tool, faults),
    trigger,
    graph,
    severity: file?.severity ?? 'error',
    promptsForTask: fields.promptForTaskDescription === true,
    maxConcurrent: file?.maxConcurrent,
    timeoutMs: file?.timeoutSeconds && file.timeoutSeconds * 1000,
    secrets: keysOf('secrets').sort(),
    variables: keysOf('vars'),
    addons: [...compiler.addons].sort(),
    needsEnvironment:
      compiler.addons.size > 0 || compiler.references.some(({ name }) => name === 'secrets' || name === 'vars'),
  };
}

/** The draft as a workflow, if nothing is wrong with it. */
export function finished(draft: Draft | undefined, faults: Faults): CompiledWorkflow | undefined {
  const { name, trigger } = draft ?? {};
  return draft && name !== undefined && trigger && faults.all.length === 0 ? { ...draft, name, trigger } : undefined;
}
