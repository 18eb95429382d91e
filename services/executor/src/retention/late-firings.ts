import { Inject, Injectable } from '@nestjs/common';
import type { Firing } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { Bus } from '@warren/messaging';
import { BUS } from '@warren/runtime';
import { askForFiring } from '../runs/ask-for-firing.ts';

/** Half the shortest period of retention, which leaves room for clocks that differ. */
const NEVER_PRUNED_WITHIN_MS = 12 * 3_600_000;

type Heading = Pick<Firing, 'organisationId' | 'runId' | 'firedAt'>;

export const isLate = ({ firedAt }: Heading): boolean => Date.now() - Date.parse(firedAt) > NEVER_PRUNED_WITHIN_MS;

/**
 * A firing may come out of an outbox or a dead-letter queue after its run was pruned, and then collides with nothing.
 * It must start no second run, while one that never had its run must still get it.
 */
@Injectable()
export class LateFirings {
  constructor(
    private readonly store: EventStore,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  /** A source forgets only runs that were pruned, and the executor's note stays until it has. So the order matters. */
  async hasHadItsRun({ organisationId, runId, firedAt }: Heading): Promise<boolean> {
    const [known] = await this.store.manager.query<{ isHere: boolean; mayBePruned: boolean }[]>(
      `SELECT EXISTS (SELECT FROM executor.runs WHERE id = $1)
           OR EXISTS (SELECT FROM executor.pruned_runs WHERE id = $1 AND created_at >= $2) AS "isHere",
         EXISTS (SELECT FROM executor.pruned_through WHERE created_at >= $2) AS "mayBePruned"`,
      [runId, new Date(firedAt)],
    );
    if (known?.isHere) return true;
    if (!known?.mayBePruned) return false;
    return (await askForFiring(this.bus, organisationId, runId))?.firedAt !== firedAt;
  }
}
