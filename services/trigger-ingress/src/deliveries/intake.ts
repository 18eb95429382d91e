import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { type Deployment, type Json, limits, stringifyJson } from '@warren/contracts';
import {
  emptyStream,
  EventStore,
  repeat,
  type Repeating,
  type Streams,
  type Transaction,
  VersionConflict,
} from '@warren/event-store';
import { LOGGER, type Logger, traceFiring } from '@warren/runtime';
import { Backlog } from '../overload/backlog.ts';
import { DeliveryLog } from './delivery-log.ts';
import { type DeliveryAccepted, deliveryStream } from './delivery-stream.ts';
import { printableEventType } from './delivery-tables.ts';
import { dropExpiredCounters, type Quota, spend } from './rate-limits.ts';
import { rejectOpenly } from './rejection.ts';

const TIDY_EVERY_MS = 10 * 60_000;

/** Something that reached a trigger, whatever carried it. */
export interface Arrival {
  readonly deployment: Deployment;
  readonly receivedAt: string;
  readonly clientAddress: string;
  readonly requestId?: string;
  /** These two are filled in as the trigger learns them, so that a refusal is logged with all that was known. */
  eventType: string | null;
  isVerified: boolean;
  /** Set once only a limit can refuse it. The log then keeps this, so that the owner can replay it. */
  keptIfRefused?: Pick<RunOrder, 'runId' | 'input'>;
}

export interface RunOrder {
  /** From `runIdFor`. */
  runId: string;
  input: Json;
  quotas: Quota[];
  replyTo?: string;
  replay?: DeliveryAccepted['replay'];
}

function appender(arrival: Arrival, { runId, input, replyTo, replay }: RunOrder): (to: Streams) => Promise<unknown> {
  if (Buffer.byteLength(stringifyJson(input)) > limits.triggerOutputBytes) {
    throw rejectOpenly(
      413,
      'TooLarge',
      `As JSON, the trigger's output is over the limit of ${limits.triggerOutputBytes} bytes.`,
    );
  }
  const { deployment, receivedAt, clientAddress, requestId } = arrival;
  const { organisationId, workflowId, version } = deployment;
  const event: DeliveryAccepted = {
    type: 'DeliveryAccepted',
    organisationId,
    workflowId,
    workflowVersion: version,
    firedAt: receivedAt,
    requestId,
    traceparent: traceFiring(deployment.trigger.type, workflowId, runId),
    replyTo,
    eventType: printableEventType(arrival.eventType),
    clientAddress,
    replay,
    input,
  };
  return (to) => to.append(deliveryStream, emptyStream(deliveryStream, runId), [event], { requestId });
}

/** Where every trigger turns a delivery into a run. */
@Injectable()
export class Intake implements OnModuleInit, OnModuleDestroy {
  private readonly lastInLine = new Map<string, Promise<unknown>>();
  private background?: Repeating;

  constructor(
    private readonly store: EventStore,
    private readonly log: DeliveryLog,
    private readonly backlog: Backlog,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.background = repeat(
      TIDY_EVERY_MS,
      () => dropExpiredCounters(this.store.manager),
      (err) => this.logger.warn({ err }, 'Could not drop the expired rate counters'),
    );
  }

  async onModuleDestroy(): Promise<void> {
    await this.background?.stop();
  }

  /** Resolves once the run can no longer be lost. Throws a `Rejection` for a delivery that is past a limit. */
  async accept(arrival: Arrival, order: RunOrder): Promise<'accepted' | 'duplicate'> {
    const { runId, quotas } = order;
    const { workflowId } = arrival.deployment;
    const append = appender(arrival, order);
    try {
      await (quotas.length === 0 ? append(this.store) : this.withinQuotas(workflowId, quotas, append));
    } catch (error) {
      if (!(error instanceof VersionConflict)) throw error;
      await this.log.record(arrival, 'duplicate', 'The same delivery was accepted before.', runId);
      return 'duplicate';
    }
    return this.counted(arrival, runId);
  }

  /**
   * `accept` as part of a larger transaction, such as one that moves a cursor. A duplicate leaves the transaction
   * usable. After a `Rejection` for a quota, it must be rolled back.
   */
  async acceptWithin(transaction: Transaction, arrival: Arrival, order: RunOrder): Promise<'accepted' | 'duplicate'> {
    try {
      await appender(arrival, order)(transaction);
    } catch (error) {
      if (error instanceof VersionConflict) return 'duplicate';
      throw error;
    }
    if (order.quotas.length > 0) await spend(transaction.manager, arrival.deployment.workflowId, order.quotas);
    return this.counted(arrival, order.runId);
  }

  private counted({ deployment }: Arrival, runId: string): 'accepted' {
    this.log.count('accepted');
    this.backlog.add(deployment, runId);
    return 'accepted';
  }

  /** The append comes first, so that a duplicate is neither counted nor refused. */
  private withinQuotas(workflowId: string, quotas: Quota[], append: (to: Streams) => Promise<unknown>): Promise<void> {
    return this.inLine(workflowId, () =>
      this.store.transaction(async (transaction) => {
        await append(transaction);
        await spend(transaction.manager, workflowId, quotas);
      }),
    );
  }

  /** A workflow's deliveries queue for its counters anyway. Here they do so without each holding a connection. */
  private async inLine(workflowId: string, work: () => Promise<void>): Promise<void> {
    const turn = (this.lastInLine.get(workflowId) ?? Promise.resolve()).then(work, work);
    this.lastInLine.set(workflowId, turn);
    try {
      await turn;
    } finally {
      if (this.lastInLine.get(workflowId) === turn) this.lastInLine.delete(workflowId);
    }
  }
}
