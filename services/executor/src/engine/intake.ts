import { Injectable } from '@nestjs/common';
import type { Firing } from '@warren/contracts';
import { emptyStream, EventStore, VersionConflict } from '@warren/event-store';
import { currentTraceparent } from '@warren/runtime';
import { creationOf } from '../runs/run-decisions.ts';
import type { RunCreated } from '../runs/run-events.ts';
import { initialRun } from '../runs/run-state.ts';
import { runStream } from '../runs/run-stream.ts';
import { Versions } from '../workflows/versions.ts';
import { Admission } from './admission.ts';
import { Runner } from './runner.ts';

const LONGEST_LINE_MS = 500;

/** Turns firings into runs. */
@Injectable()
export class Intake {
  /** By organisation, the runs that are held and not stored yet. */
  private readonly opening = new Map<string, number>();

  constructor(
    private readonly store: EventStore,
    private readonly versions: Versions,
    private readonly runner: Runner,
    private readonly admission: Admission,
  ) {}

  /** Resolves once the run is stored. A firing that comes again collides with the first, and changes nothing. */
  async accept(firing: Firing, parent?: RunCreated['parent']): Promise<void> {
    const { runId: id, organisationId, workflowId, workflowVersion } = firing;
    const workflow = await this.versions.get(workflowId, workflowVersion);
    const origin = parent ? { ...creationOf(firing), parent } : creationOf(firing);
    origin.traceparent ??= currentTraceparent();
    if (workflow.maxConcurrent === undefined && !firing.lane && this.canBeginSoon(organisationId)) {
      // The first steps go into the same commit, so a run of pure nodes is one write from start to end.
      const started = { type: 'RunStarted', at: new Date().toISOString(), holder: this.runner.id } as const;
      this.countOpening(organisationId, 1);
      try {
        await this.runner.hold({ id, version: 0, state: { ...initialRun(), origin } }, workflow, [origin, started]);
      } finally {
        this.countOpening(organisationId, -1);
      }
      return;
    }
    try {
      await this.store.append(runStream, emptyStream(runStream, id), [origin]);
      this.admission.request(workflowId);
    } catch (error) {
      if (!(error instanceof VersionConflict)) throw error;
    }
  }

  /** A firing holds its place on the bus until its run is stored. Behind a long line, that would hold up everyone's. */
  private canBeginSoon(organisationId: string): boolean {
    const lineMs = this.runner.turns.expectedMs(organisationId, this.opening.get(organisationId) ?? 0);
    return lineMs < LONGEST_LINE_MS && this.runner.roomFor(organisationId) > 0;
  }

  private countOpening(organisationId: string, change: number): void {
    const count = (this.opening.get(organisationId) ?? 0) + change;
    if (count === 0) this.opening.delete(organisationId);
    else this.opening.set(organisationId, count);
  }
}
