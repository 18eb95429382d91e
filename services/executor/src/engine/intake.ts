import { Injectable } from '@nestjs/common';
import type { Firing } from '@warren/contracts';
import { emptyStream, EventStore, VersionConflict } from '@warren/event-store';
import { creationOf } from '../runs/run-decisions.ts';
import type { RunCreated } from '../runs/run-events.ts';
import { initialRun } from '../runs/run-state.ts';
import { runStream } from '../runs/run-stream.ts';
import { Versions } from '../workflows/versions.ts';
import { Admission } from './admission.ts';
import { Runner } from './runner.ts';

/** Turns firings into runs. */
@Injectable()
export class Intake {
  constructor(
    private readonly store: EventStore,
    private readonly versions: Versions,
    private readonly runner: Runner,
    private readonly admission: Admission,
  ) {}

  /** Resolves once the run is stored. A firing that comes again collides with the first, and changes nothing. */
  async accept(firing: Firing, parent?: RunCreated['parent']): Promise<void> {
    const { runId: id, workflowId, workflowVersion } = firing;
    const workflow = await this.versions.get(workflowId, workflowVersion);
    const origin = parent ? { ...creationOf(firing), parent } : creationOf(firing);
    if (workflow.maxConcurrent === undefined && !firing.lane && this.runner.room > 0) {
      // The first steps go into the same commit, so a run of pure nodes is one write from start to end.
      const started = { type: 'RunStarted', at: new Date().toISOString(), holder: this.runner.id } as const;
      await this.runner.hold({ id, version: 0, state: { ...initialRun(), origin } }, workflow, [origin, started]);
      return;
    }
    try {
      await this.store.append(runStream, emptyStream(runStream, id), [origin]);
      this.admission.request(workflowId);
    } catch (error) {
      if (!(error instanceof VersionConflict)) throw error;
    }
  }
}
