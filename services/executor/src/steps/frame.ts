import type { Environment, Json } from '@warren/contracts';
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

export interface RunContext {
  runId: string;
  run: Run;
  environment: Environment;
}

/** A skipped node reads as `null`, so that a join can take whichever of its inputs ran. */
export function outputOf(key: string, run: Run, inputs: StepInputs): Json {
  const { output, error } = run.steps.get(key) ?? {};
  if (output) return inputs.read(output);
  return error ? { error: { ...error, details: error.details ?? null } } : null;
}

function valueOf(name: string, frame: Frame, context: RunContext, inputs: StepInputs): Json {
  if (context.run.steps.has(frame.prefix + name)) return outputOf(frame.prefix + name, context.run, inputs);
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
