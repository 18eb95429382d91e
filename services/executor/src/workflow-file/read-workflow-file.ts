import { Calendar } from '@warren/calendar';
import { type Fault, type Json, limits, type ScheduleSpec } from '@warren/contracts';
import { TimeLimitExceeded, withinTime } from '@warren/runtime/user-input';
import { checkTrigger } from './check-trigger.ts';
import { compileWorkflow, finished } from './compile-workflow.ts';
import { readSchedules } from './read-schedules.ts';
import { readYaml, type YamlFile } from './read-yaml.ts';
import type { CompiledWorkflow, Graph } from './workflow.ts';

export interface WorkflowFile extends Pick<YamlFile, 'text' | 'spanOf'> {
  document: Json;
  workflow: CompiledWorkflow;
  schedules: ScheduleSpec[];
}

export interface Reading {
  name: string | undefined;
  faults: Fault[];
  warnings: string[];
  /** Set when there are no faults. */
  file?: WorkflowFile;
}

const refusal = (message: string): Reading => ({ name: undefined, faults: [{ field: '', message }], warnings: [] });

const hasReply = ({ nodes }: Graph): boolean =>
  nodes.some(({ type, body }) => type.type === 'webhook-response' || (body && hasReply(body)));

function warningsOf({ trigger, graph }: CompiledWorkflow, schedules: ScheduleSpec[]): string[] {
  const { requireAuthentication, authentication, allowedRoles } = trigger.config;
  const warnings = [];
  if (trigger.type === 'webhook' && hasReply(graph)) {
    warnings.push('A webhook is answered with 202 at once, so its sender never sees the webhook-response.');
  }
  if (requireAuthentication === false && (authentication ?? allowedRoles)) {
    warnings.push(
      'Anyone may call: with `requireAuthentication: false`, `authentication` and `allowedRoles` are not used.',
    );
  }
  for (const { name, timing } of schedules) {
    const now = Date.now();
    if (new Calendar(timing, now).next(now) === undefined)
      warnings.push(`The schedule "${name}" has no slot left before its end date.`);
  }
  return warnings;
}

function parseAndCompile(source: string) {
  const yaml = readYaml(source);
  return { ...yaml, draft: yaml.value === undefined ? undefined : compileWorkflow(yaml.value, yaml.faults) };
}

export function readWorkflowFile(source: string): Reading {
  if (Buffer.byteLength(source) > limits.workflowFileBytes) {
    return refusal(`The file is larger than the limit of ${limits.workflowFileBytes} bytes.`);
  }
  try {
    const { text, spanOf, value, faults, draft } = withinTime(limits.workflowReadMs, () => parseAndCompile(source));
    if (draft?.trigger) checkTrigger(draft.trigger, faults);
    const schedules = draft ? readSchedules(value ?? null, draft, faults) : [];
    const workflow = finished(draft, faults);
    const file = workflow && { text, spanOf, document: value ?? null, workflow, schedules };
    return { name: draft?.name, faults: faults.all, warnings: workflow ? warningsOf(workflow, schedules) : [], file };
  } catch (error) {
    if (error instanceof TimeLimitExceeded) return refusal(`The file is too complex to read. ${error.message}`);
    if (error instanceof RangeError)
      return refusal(`The file nests deeper than the limit of ${limits.jsonDepth} levels.`);
    throw error;
  }
}
