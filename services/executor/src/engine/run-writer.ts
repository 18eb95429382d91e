import { setTimeout as sleep } from 'node:timers/promises';
import { stringifyJson } from '@warren/contracts';
import { type EventStore, isOutage, VersionConflict } from '@warren/event-store';
import type { RunEvent } from '../runs/run-events.ts';
import type { Run } from '../runs/run-state.ts';
import { runStream } from '../runs/run-stream.ts';

const RETRY_MS = 500;

/** The holder's end of a run's stream. A `VersionConflict` means that the run is no longer the holder's. */
export class RunWriter {
  constructor(
    private readonly store: EventStore,
    private readonly id: string,
    private readonly state: Run,
    private version: number,
  ) {}

  /** `events` have been applied to the state. They may record an effect, so an outage is waited out. */
  async commit(events: RunEvent[], abandoned: () => boolean): Promise<void> {
    const change = { id: this.id, version: this.version + events.length, state: this.state, events };
    for (let isInDoubt = false; ; isInDoubt = true) {
      try {
        await this.store.commit(runStream, change, { requestId: this.state.origin.requestId });
        break;
      } catch (error) {
        if (isInDoubt && error instanceof VersionConflict && (await this.wereStored(events))) break;
        // A run that was never stored is still the sender's to keep.
        if (!isOutage(error) || this.version === 0 || abandoned()) throw error;
        await sleep(RETRY_MS);
      }
    }
    this.version = change.version;
  }

  /** Whether someone else has appended. */
  async isOvertaken(): Promise<boolean> {
    return (await this.store.read(runStream, this.id, { after: this.version, limit: 1 })).length > 0;
  }

  /** A commit may land although its answer is lost. */
  private async wereStored([first]: RunEvent[]): Promise<boolean> {
    const [stored] = await this.store.read(runStream, this.id, { after: this.version, limit: 1 });
    return stringifyJson(stored) === stringifyJson(runStream.event.parse(first));
  }
}
