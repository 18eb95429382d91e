import { type Deployment, type Json, runIdFor } from '@warren/contracts';
import type { DeliveryLog } from '../../deliveries/delivery-log.ts';
import type { Arrival, Intake } from '../../deliveries/intake.ts';
import { Rejection } from '../../deliveries/rejection.ts';
import type { Finding } from '../listener.ts';
import { fingerprintOf } from '../sources.ts';
import { shownFault } from './faults.ts';
import type { Ledger } from './ledger.ts';
import type { PollRequest, PollRequests } from './poll-requests.ts';

interface Parts {
  ledger: Ledger;
  intake: Intake;
  log: DeliveryLog;
  requests: PollRequests;
  conceal: (text: string) => string;
}

/** Writes down what one listener finds. */
export class Recorder {
  private source = '';

  constructor(
    private readonly deployment: Deployment,
    private readonly parts: Parts,
  ) {}

  /** The cursor, which is read again for each turn: a write that seemed to fail may have been committed. */
  begin(source: Json): Promise<Json> {
    this.source = fingerprintOf([this.deployment.trigger.type, source]);
    return this.parts.ledger.cursorOf(this.source);
  }

  async store(cursor: Json, findings: Finding[], request?: PollRequest): Promise<void> {
    const { ledger, intake, log, requests } = this.parts;
    const { workflowId } = this.deployment;
    const afterwards: (() => Promise<void>)[] = [];
    await ledger.advance(cursor, findings.length > 0, async (transaction) => {
      let firstRunId: string | undefined;
      for (const { output, eventType, key } of findings) {
        const arrival = this.arrival(eventType);
        const runId = runIdFor(workflowId, key && `${this.source}:${key}`);
        try {
          const outcome = await intake.acceptWithin(transaction, arrival, { runId, input: output, quotas: [] });
          if (outcome === 'accepted') firstRunId ??= runId;
          else afterwards.push(() => log.record(arrival, outcome, 'The same delivery was accepted before.', runId));
        } catch (error) {
          // It would be refused each time, and so hold up all that comes after it.
          if (!(error instanceof Rejection)) throw error;
          afterwards.push(() => this.report(error.message));
        }
      }
      if (firstRunId) await requests.credit(transaction, workflowId, firstRunId, request);
    });
    await Promise.all(afterwards.map((note) => note()));
  }

  async report(fault: string): Promise<void> {
    const message = shownFault(fault, this.parts.conceal);
    await this.parts.ledger.recordError(message);
    await this.parts.log.record(this.arrival(), 'refused', message);
  }

  private arrival(eventType: string | null = null): Arrival {
    const receivedAt = new Date().toISOString();
    return { deployment: this.deployment, receivedAt, clientAddress: '', eventType, isVerified: true };
  }
}
