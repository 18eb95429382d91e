import { Inject, Injectable } from '@nestjs/common';
import { type Firing, getHeldFiring, invalidInput, type listRunEvents, type Page, Refusal } from '@warren/contracts';
import { EventStore, type Stream } from '@warren/event-store';
import type { Bus, RequestOf } from '@warren/messaging';
import { BUS, Retention } from '@warren/runtime';
import { Intake } from '../engine/intake.ts';
import { isLate, LateFirings } from '../retention/late-firings.ts';
import { ASK_MS, askForFiring } from './ask-for-firing.ts';
import { creationOf } from './run-decisions.ts';
import type { RunCreated, RunEvent } from './run-events.ts';
import { exists, initialRun, type Run } from './run-state.ts';
import { runRows, runStream } from './run-stream.ts';

/** Finds an organisation's own runs. Another's run is as absent as one that never was. */
@Injectable()
export class RunFinder {
  constructor(
    private readonly store: EventStore,
    private readonly intake: Intake,
    private readonly late: LateFirings,
    private readonly retention: Retention,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  /**
   * Refuses unless the run is stored or is to come. A sender who was just given its id may be ahead of the firing.
   * Resolves to the firing if ingress holds it back, as it does a chat message until that message's turn.
   */
  async require(organisationId: string, runId: string): Promise<Firing | undefined> {
    if (await this.store.manager.existsBy(runRows, { id: runId, organisationId })) return undefined;
    // First, so that one which is released meanwhile is found below.
    const held = await this.bus
      .call(getHeldFiring, { organisationId, runId }, { timeoutMs: ASK_MS })
      .catch(() => undefined);
    if (held?.firing) return held.firing;
    const firing = await askForFiring(this.bus, organisationId, runId);
    if (!firing) throw this.noSuchRun(runId);
    if (isLate(firing) && (await this.late.hasHadItsRun(firing))) {
      if (await this.store.manager.existsBy(runRows, { id: runId, organisationId })) return undefined;
      throw this.noSuchRun(runId);
    }
    await this.intake.accept(firing);
    return undefined;
  }

  /** One that is held back has version 0. */
  async load(organisationId: string, runId: string): Promise<Stream<Run>> {
    const held = await this.require(organisationId, runId);
    if (held) return { id: runId, version: 0, state: { ...initialRun(), origin: creationOf(held) } };
    const { version, state } = await this.store.load(runStream, runId);
    if (!exists(state) || state.origin.organisationId !== organisationId) throw this.noSuchRun(runId);
    return { id: runId, version, state };
  }

  /** The events up to a version, or all. One that is held back has none. */
  async history(
    organisationId: string,
    runId: string,
    upTo?: number,
  ): Promise<{ origin: RunCreated; events: RunEvent[] }> {
    const held = await this.require(organisationId, runId);
    if (held) return { origin: creationOf(held), events: [] };
    const events = await this.store.read(runStream, runId, { limit: upTo });
    const [origin] = events;
    if (origin?.type !== 'RunCreated' || origin.organisationId !== organisationId) throw this.noSuchRun(runId);
    return { origin, events };
  }

  async pageOfEvents(request: RequestOf<typeof listRunEvents>): Promise<Page<{ version: number; event: RunEvent }>> {
    const { actor, runId, limit, cursor = '' } = request;
    if (!/^\d{0,9}$/.test(cursor)) throw invalidInput([{ field: 'cursor', message: "Must be an event's version." }]);
    await this.require(actor.organisationId, runId);
    const after = Number(cursor);
    const events = await this.store.read(runStream, runId, { after, limit: limit + 1 });
    return {
      items: events.slice(0, limit).map((event, offset) => ({ version: after + offset + 1, event })),
      next: events.length > limit ? String(after + limit) : null,
    };
  }

  noSuchRun(runId: string): Refusal {
    const { days } = this.retention;
    const period = days === 'forever' ? '' : ` Runs are pruned ${days} ${days === 1 ? 'day' : 'days'} after they end.`;
    return new Refusal('NotFound', `There is no run ${runId}.${period}`);
  }
}
