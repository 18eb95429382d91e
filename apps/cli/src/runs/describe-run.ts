import { type Json, type NodeRun, type Run, stringifyJson } from '@warren/contracts';
import { aligned } from '../terminal/text.ts';

const PREVIEW_LENGTH = 500;

function preview(value: Json): string {
  const text = stringifyJson(value);
  return text.length > PREVIEW_LENGTH ? `${text.slice(0, PREVIEW_LENGTH).toWellFormed()}… (--json shows it all)` : text;
}

/** What a step gave, or why it gave nothing. */
export function outcomeOf({ status, output, error, attempts }: NodeRun): string {
  const tries = attempts > 1 ? ` (attempt ${attempts})` : '';
  if (error) return `${error.code}: ${error.message}${tries}`;
  return status === 'succeeded' ? preview(output) + tries : '';
}

export function describeError({ error }: Run): string | undefined {
  return error ? `${error.node ? `${error.node}: ` : ''}${error.message}` : undefined;
}

export function describeRun(run: Run): string[] {
  const facts = [
    ['Run', run.id],
    ['Workflow', `${run.workflowName}, version ${run.workflowVersion}`],
    ['Status', run.status],
    ['Error', describeError(run)],
    ['Created', run.createdAt],
    ['Finished', run.finishedAt],
    ['Trigger', preview(run.trigger)],
  ];
  const nodes = Object.entries(run.nodes).map(([id, node]) => [id, node.status, outcomeOf(node)]);
  return [
    ...aligned(facts.filter(([, value]) => value)),
    ...(nodes.length > 0 ? ['', ...aligned([['NODE', 'STATUS', 'RESULT'], ...nodes])] : []),
  ];
}
