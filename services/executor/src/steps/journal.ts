import type { Journal } from '../nodes/node-type.ts';
import type { Run } from '../runs/run-state.ts';
import type { StepInputs } from './step-inputs.ts';

/** A run's journals as one step reads them, with their secrets put back. */
export function journalOf({ journals }: Run, step: string, inputs: StepInputs): Journal {
  return {
    own: () => (journals.get(step) ?? []).map((entry) => ({ type: entry.type, value: inputs.read(entry) })),
    ofRun: (type) =>
      journals
        .values()
        .flatMap((journal) => journal)
        .filter((entry) => entry.type === type)
        .map((entry) => inputs.read(entry)),
  };
}
