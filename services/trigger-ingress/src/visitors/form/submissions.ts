import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { runIdFor } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { z } from 'zod';
import { DeliveryLog } from '../../deliveries/delivery-log.ts';
import { deliveryStream } from '../../deliveries/delivery-stream.ts';
import { type Arrival, Intake, type RunOrder } from '../../deliveries/intake.ts';
import { type Call, headerOf } from '../../http/call.ts';
import { UnverifiedLimit } from '../../http/unverified-limit.ts';
import { enqueueNotification } from './notifications/queue.ts';
import type { Submission } from './submission.ts';

const ASK_EVERY_MS = 100;

const storedFilesSchema = z.object({ files: z.array(z.object({ sha256: z.string() })) });

/** Where forms record what became of a submission. */
@Injectable()
export class Submissions {
  private readonly refusals = new UnverifiedLimit();

  constructor(
    private readonly store: EventStore,
    private readonly intake: Intake,
    private readonly log: DeliveryLog,
  ) {}

  /** A repeat gets the id of the first post. A visitor who goes back and changes an answer or a file gets a new one. */
  async runIdOf(call: Call, submission: Submission): Promise<string> {
    const { workflowId } = call.deployment;
    const given = submission.pageId ?? headerOf(call, 'idempotency-key');
    if (given === undefined) return runIdFor(workflowId, undefined);
    const key = `${submission.fingerprint()} ${given}`;
    const firstId = runIdFor(workflowId, key);
    // On a reload, Chromium sends a file that was not picked from a disk without its bytes. That is no change.
    const sums = submission.uploads.filter(({ size }) => size > 0).map(({ sha256 }) => sha256);
    const first = sums.length > 0 ? (await this.store.load(deliveryStream, firstId)).state : undefined;
    if (!first) return firstId;
    const known = storedFilesSchema.parse(first.input).files.map(({ sha256 }) => sha256);
    return sums.every((sum) => known.includes(sum)) ? firstId : runIdFor(workflowId, `${sums.join()} ${key}`);
  }

  /** The run and its notification are stored together, so that neither can be lost without the other. */
  async accept(arrival: Arrival, order: RunOrder, notifies: boolean): Promise<'accepted' | 'duplicate'> {
    const { runId } = order;
    const outcome = await this.store.transaction(async (transaction) => {
      const outcome = await this.intake.acceptWithin(transaction, arrival, order);
      if (outcome === 'accepted' && notifies) {
        await enqueueNotification(transaction.manager, { runId, workflowId: arrival.deployment.workflowId });
      }
      return outcome;
    });
    if (outcome === 'duplicate') await this.log.record(arrival, outcome, 'The same submission came before.', runId);
    return outcome;
  }

  /** Whether the submission is stored already, or comes to be within `patienceMs`. */
  async isStored(runId: string, patienceMs = 0): Promise<boolean> {
    for (let waitedMs = 0; ; waitedMs += ASK_EVERY_MS) {
      if ((await this.store.load(deliveryStream, runId)).version > 0) return true;
      if (waitedMs >= patienceMs) return false;
      await sleep(ASK_EVERY_MS);
    }
  }

  /** A flood from one address is only counted. */
  async logRefusal(arrival: Arrival, reason: string): Promise<void> {
    if (this.refusals.count(arrival) === undefined) await this.log.record(arrival, 'refused', reason);
    else this.log.count('refused');
  }
}
