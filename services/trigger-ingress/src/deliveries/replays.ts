import { Injectable } from '@nestjs/common';
import { type Actor, type Delivery, type Deployment, type Json, parseJson, Refusal, runIdFor } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import { deliveryStream } from './delivery-stream.ts';
import { unacceptedDeliveries } from './delivery-tables.ts';
import { type Arrival, Intake } from './intake.ts';

/** What a verified delivery brought. */
interface Content extends Pick<Delivery, 'eventType' | 'clientAddress'> {
  input: Json;
  /** Set for one that started no run: the id that its run would have had. */
  unusedRunId?: string;
}

const noSuchDelivery = () => new Refusal('NotFound', 'There is no such delivery. The log may have forgotten it.');

/** Sends a delivery through its workflow again. Nothing of an unverified one is stored, so it cannot be sent. */
@Injectable()
export class Replays {
  constructor(
    private readonly store: EventStore,
    private readonly intake: Intake,
  ) {}

  async contentOf(workflowId: string, deliveryId: string): Promise<Content> {
    const { state: accepted } = await this.store.load(deliveryStream, deliveryId);
    if (accepted?.workflowId === workflowId) return accepted;
    const row = await this.store.manager.findOneBy(unacceptedDeliveries, { workflowId, id: deliveryId });
    if (!row) throw noSuchDelivery();
    if (row.keptRunId && row.keptInput) return { ...row, input: parseJson(row.keptInput), unusedRunId: row.keptRunId };
    if (row.outcome === 'duplicate')
      throw new Refusal('Conflict', 'It is a duplicate. Use the delivery that was accepted.');
    const cause = row.isVerified ? 'What it brought was not kept' : 'It was not verified, so nothing of it was kept';
    throw new Refusal('Conflict', `${cause}. Have the sender deliver it again.`);
  }

  /** Rate limits are for senders, and do not apply. */
  async replay(actor: Actor, deployment: Deployment, order: { deliveryId: string; key?: string; requestId?: string }) {
    const { deliveryId, key, requestId } = order;
    const { input, eventType, clientAddress, unusedRunId } = await this.contentOf(deployment.workflowId, deliveryId);
    if (deployment.state !== 'enabled') throw new Refusal('Conflict', 'The workflow is disabled. Enable it to run it.');
    // One event is one run: should its sender deliver a refused one again, the two collide.
    const runId = unusedRunId ?? runIdFor(deliveryId, key && `replay:${key}`);
    const receivedAt = new Date().toISOString();
    const arrival: Arrival = { deployment, receivedAt, clientAddress, requestId, eventType, isVerified: true };
    const replay = { of: deliveryId, by: { userId: actor.userId, email: actor.email } };
    // In a transaction, where a duplicate is not logged: in the log it would pass for a sign of the trigger's life.
    await this.store.transaction(async (transaction) => {
      // Its blobs could be pruned with it, until the replay names them too.
      if (!unusedRunId && !(await transaction.keep(deliveryStream, deliveryId))) throw noSuchDelivery();
      await this.intake.acceptWithin(transaction, arrival, { runId, input, quotas: [], replay });
    });
    return { runId };
  }
}
