import { setTimeout as sleep } from 'node:timers/promises';
import { isOutage } from '@warren/event-store';
import type { Tools } from '../nodes/node-type.ts';
import type { Lease } from './lease.ts';
import type { RunWriter } from './run-writer.ts';

const LOOK_AGAIN_MS = 100;

/**
 * The version check stops a replica that has lost a run from writing to it. This stops it from calling out for it: a
 * replica that froze between a commit and the call would else repeat a step that its successor has long finished.
 */
export class Fence {
  /** When the run was last known to be this replica's, on the clock of `performance.now`. */
  private provenAt = 0;

  constructor(
    private readonly lease: Lease,
    private readonly writer: RunWriter,
  ) {}

  /** Call it just before a commit. If that succeeds, the run was still this replica's now. */
  mark(): void {
    this.provenAt = performance.now();
  }

  /** Resolves to whether calls may be made. It asks the database only if the lease has lapsed since `mark`. */
  async isOpen(abandoned: () => boolean): Promise<boolean> {
    while (!this.lease.hasHeldSince(this.provenAt)) {
      await sleep(LOOK_AGAIN_MS);
      if (abandoned()) return false;
      const askedAt = performance.now();
      try {
        if (await this.writer.isOvertaken()) return false;
        this.provenAt = askedAt;
      } catch (error) {
        if (!isOutage(error)) throw error;
      }
    }
    return true;
  }

  /** Connecting takes time too, so an HTTP request is checked once more as it is written. `onLapse` must abort it. */
  guard(tools: Tools, onLapse: () => void): Tools {
    const { lease, provenAt } = this;
    const beforeSending = () => {
      if (!lease.hasHeldSince(provenAt)) onLapse();
    };
    const egress: Tools['egress'] = {
      request: (request) => tools.egress.request({ ...request, beforeSending }),
      resolve: (host) => tools.egress.resolve(host),
    };
    return Object.create(tools, { egress: { value: egress } }) as Tools;
  }
}
