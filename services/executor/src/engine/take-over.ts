import { Inject, Injectable } from '@nestjs/common';
import { EventStore, isOutage } from '@warren/event-store';
import { LOGGER, type Logger } from '@warren/runtime';
import { LRUCache } from 'lru-cache';
import { decideTakeOver } from '../runs/run-decisions.ts';
import { exists } from '../runs/run-state.ts';
import { runStream } from '../runs/run-stream.ts';
import { Versions } from '../workflows/versions.ts';
import type { Signal } from './held-run.ts';
import { Runner } from './runner.ts';

const SET_ASIDE_MS = 30_000;

export interface Unattended {
  id: string;
  holder: string | null;
}

/** Makes this replica the holder of a run that nobody is driving. */
@Injectable()
export class TakeOver {
  private readonly setAside = new LRUCache<string, true>({ max: 10_000, ttl: SET_ASIDE_MS });

  constructor(
    private readonly store: EventStore,
    private readonly runner: Runner,
    private readonly versions: Versions,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  /** Runs that could not be taken up. For a while they are to be passed over, so that they hold up no other. */
  get failedIds(): string[] {
    return [...this.setAside.keys()];
  }

  /** With `signals`, a sleeping run is woken before its time. */
  async takeUp({ id: runId, holder }: Unattended, signals: Signal[] = []): Promise<boolean> {
    try {
      const { version, state } = await this.store.load(runStream, runId);
      const seen = { holder, isSignalled: signals.length > 0 };
      const opening = decideTakeOver(state, seen, this.runner.id, new Date().toISOString());
      if (!exists(state) || opening.length === 0) return false;
      const workflow = await this.versions.get(state.origin.workflowId, state.origin.workflowVersion);
      if (holder !== null && holder !== this.runner.id) this.logger.info({ runId }, 'Taking over a run');
      await this.runner.hold({ id: runId, version, state }, workflow, opening, signals);
      return true;
    } catch (err) {
      if (isOutage(err)) return false;
      this.setAside.set(runId, true);
      this.logger.error({ err, runId }, 'Could not take up a run');
      return false;
    }
  }
}
