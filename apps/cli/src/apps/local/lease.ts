import { setTimeout as sleep } from 'node:timers/promises';
import { renewLocalRun, startLocalRun } from '@warren/contracts';
import type { z } from 'zod';
import type { Api } from '../../client/api.ts';
import { isNotFound, messageOf, Refused } from '../../failure.ts';
import { appPath } from '../find-app.ts';
import { warn } from '../findings.ts';

const RENEWALS_PER_LEASE = 6;
const FAREWELL_MS = 3000;

/** A local run's place behind the proxy. */
export class Lease implements AsyncDisposable {
  private readonly ending = new AbortController();
  private readonly path: string;

  private constructor(
    private readonly api: Api,
    readonly run: z.infer<typeof startLocalRun.reply>,
  ) {
    this.path = `${appPath(run.app.id)}/local-runs/${run.runId}`;
  }

  static async take(api: Api, body: object): Promise<Lease> {
    return new Lease(api, await api.call('POST', '/apps/local-runs', startLocalRun.reply, { body }));
  }

  /** Renews it, through any outage, until it is disposed of or refused. Returns the reason for a refusal. */
  async keep(): Promise<string | undefined> {
    const { signal } = this.ending;
    for (let isOut = false; ;) {
      try {
        await sleep((this.run.leaseSeconds * 1000) / RENEWALS_PER_LEASE, undefined, { signal });
        await this.api.call('PUT', this.path, renewLocalRun.reply, { signal });
        isOut = false;
      } catch (error) {
        if (signal.aborted) return undefined;
        if (isNotFound(error)) return 'Another run took its place, or the app was deleted.';
        if (error instanceof Refused && [401, 403].includes(error.problem.status)) return error.message;
        if (!isOut) warn([`${messageOf(error)} The app keeps running, and is served again when Warren is back.`]);
        isOut = true;
      }
    }
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.ending.abort();
    // If this fails, the lease runs out.
    await this.api.delete(this.path, AbortSignal.timeout(FAREWELL_MS)).catch(() => undefined);
  }
}
