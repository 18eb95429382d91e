import type { Json } from '@warren/contracts';
import type { RunCreated, RunEvent } from '../runs/run-events.ts';
import { evolveRun, initialRun, type Run } from '../runs/run-state.ts';
import type { Concealed } from '../secrets/concealed.ts';

/** A run's state, with what the engine forgets once a loop has finished. */
export interface RecalledRun extends Run {
  /** By loop key. */
  loopItems: Map<string, Concealed>;
  events: RunEvent[];
}

export function recall(origin: RunCreated, events: RunEvent[]): RecalledRun {
  const run: RecalledRun = { ...initialRun(), origin, loopItems: new Map(), events };
  for (const event of events) {
    evolveRun(run, event);
    if (event.type === 'StepLooping') run.loopItems.set(event.step, { value: event.items, secrets: event.secrets });
  }
  return run;
}

export const itemCountOf = ({ loopItems }: RecalledRun, loopKey: string): number | undefined =>
  (loopItems.get(loopKey)?.value as Json[] | undefined)?.length;
