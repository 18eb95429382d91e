import { type Json, limits, type RunError } from '@warren/contracts';
import type { RunEvent } from '../runs/run-events.ts';
import type { RunState } from '../runs/run-state.ts';
import { sizeOf } from '../steps/value-size.ts';

/** A run's state must fit in memory and in one reply, so what it may store is bounded. */
export class RunBudget {
  private bytes = 0;

  constructor(private readonly run: RunState) {
    for (const { output, error, loop } of run.steps.values()) {
      this.bytes += sizeOf([output?.value, output?.secrets, error, loop?.items.value, loop?.items.secrets] as Json);
    }
    for (const { value, secrets } of [...run.journals.values()].flat()) this.bytes += sizeOf([value, secrets] as Json);
  }

  charge(event: RunEvent): void {
    if ('output' in event) this.bytes += sizeOf([event.output, event.secrets] as Json);
    else if ('items' in event) this.bytes += sizeOf([event.items, event.secrets] as Json);
    else if ('entry' in event) this.bytes += sizeOf([event.entry, event.secrets] as Json);
    else if ('error' in event) this.bytes += sizeOf(event.error);
  }

  get overrun(): RunError | undefined {
    const exceeded = (message: string) => ({ code: 'LimitExceeded', message });
    if (this.bytes > limits.runOutputBytes) {
      return exceeded(`The run's outputs are larger than the limit of ${limits.runOutputBytes} bytes.`);
    }
    if (this.run.steps.size <= limits.stepsPerRun) return undefined;
    return exceeded(`The run has more steps than the limit of ${limits.stepsPerRun}.`);
  }
}
