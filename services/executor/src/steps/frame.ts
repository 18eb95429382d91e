import type { Environment, Json } from '@warren/contracts';
import { v5 } from 'uuid';
import type { Run } from '../runs/run-state.ts';
import type { Concealed } from '../secrets/concealed.ts';
import type { Scope } from '../templates/template.ts';
import type { Graph } from '../workflow-file/workflow.ts';
import type { StepInputs } from './step-inputs.ts';

/** One journey through a graph: the run's own, or that of one item through a loop's nodes. */
export interface Frame {
  graph: Graph;
  /** What the keys of its steps start with. */
  prefix: string;
  loop?: { id: string; key: string; items: Concealed; index: number; outer: Frame };
}

export interface ApprovalLink {
  url: string;
  signature: string;
}

export interface RunContext {
  linkTo(approvalId: string): ApprovalLink;
  runId: string;
  run: Run;
  environment: Environment;
}

/** Names one step for good: as an Idempotency-Key, and as the id of the run or the approval that it makes. */
export const stepIdOf = (runId: string, step: string): string => v5(step, runId);

/** By node id, the links of the approvals in a frame and in those around it. */
export function approvalLinksOf(frame: Frame | undefined, context: RunContext): [string, ApprovalLink][] {
  const ids = frame?.graph.nodes.filter(({ type }) => type.type === 'approval').map(({ id }) => id) ?? [];
  const own = ids.map((id): [string, ApprovalLink] => [
    id,
    context.linkTo(stepIdOf(context.runId, `${frame?.prefix ?? ''}${id}`)),
  ]);
  return frame?.loop ? [...own, ...approvalLinksOf(frame.loop.outer, context)] : own;
}

/** A skipped node reads as `null`, so that a join can take whichever of its inputs ran. */
export function outputOf(key: string, run: Run, inputs: StepInputs): Json {
  const { output, error } = run.steps.get(key) ?? {};
  if (output) return inputs.read(output);
  return error ? { error: { ...error, details: error.details ?? null } } : null;
}

function valueOf(name: string, frame: Frame, context: RunContext, inputs: StepInputs): Json {
  if (context.run.steps.has(frame.prefix + name)) return outputOf(frame.prefix + name, context.run, inputs);
  if (name === 'approvals')
    return Object.fromEntries(approvalLinksOf(frame, context).map(([id, { url }]) => [id, url]));
  const { runId, run, environment } = context;
  if (frame.loop) {
    const { id, items, index, outer } = frame.loop;
    if (name !== id && name !== 'item' && name !== 'index') return valueOf(name, outer, context, inputs);
    const position = { item: (inputs.read(items) as Json[])[index] ?? null, index };
    return name === 'item' || name === 'index' ? position[name] : position;
  }
  if (name === 'secrets') return environment.secrets;
  if (name === 'execution') return { id: runId, timestamp: run.origin.at };
  return inputs.read({ value: name === 'vars' ? environment.vars : run.origin.trigger });
}

/** What a node's templates see. The file's checks have made sure that each of `names` has a meaning here. */
export function scopeOf(names: string[], frame: Frame, context: RunContext, inputs: StepInputs): Scope {
  const scope = Object.create(null) as Scope;
  for (const name of names) scope[name] = valueOf(name, frame, context, inputs);
  return scope;
}
