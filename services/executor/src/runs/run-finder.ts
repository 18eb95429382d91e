import { Inject, Injectable } from '@nestjs/common';
import { getFiring, getScheduledFiring, Refusal } from '@warren/contracts';
import { EventStore, type Stream } from '@warren/event-store';
import { type Bus, BusError } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import { Intake } from '../engine/intake.ts';
import { exists, type Run } from './run-state.ts';
import { runRows, runStream } from './run-stream.ts';

const ASK_MS = 3000;

/** Finds an organisation's own runs. Another's run is as absent as one that never was. */
@Injectable()
export class RunFinder {
  constructor(
    private readonly store: EventStore,
    private readonly intake: Intake,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  /** Refuses unless the run is stored. A sender who was just given its id may be ahead of the firing. */
  async require(organisationId: string, runId: string): Promise<void> {
    if (await this.store.manager.existsBy(runRows, { id: runId, organisationId })) return;
    const ask = (source: typeof getFiring) => this.bus.call(source, { organisationId, runId }, { timeoutMs: ASK_MS });
    const firing = await Promise.any([getFiring, getScheduledFiring].map(ask)).catch((failure: unknown) => {
      const errors = (failure as AggregateError).errors as unknown[];
      if (errors.every((error) => error instanceof BusError && error.code === 'NotFound')) throw noSuchRun(runId);
      throw new Refusal('Unavailable', 'The run is not stored, and a service that may have started it is away.');
    });
    await this.intake.accept(firing);
  }

  async load(organisationId: string, runId: string): Promise<Stream<Run>> {
    await this.require(organisationId, runId);
    const { version, state } = await this.store.load(runStream, runId);
    if (!exists(state) || state.origin.organisationId !== organisationId) throw noSuchRun(runId);
    return { id: runId, version, state };
  }
}

const noSuchRun = (runId: string) => new Refusal('NotFound', `There is no run ${runId}.`);
