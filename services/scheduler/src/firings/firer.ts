import { Inject, Injectable } from '@nestjs/common';
import { type Calendar, calendarOf, scheduleOutput } from '@warren/calendar';
import { type FiringSource, type Json, laneOf, runIdFor } from '@warren/contracts';
import { EventStore, type Transaction } from '@warren/event-store';
import { LOGGER, type Logger, traceFiring } from '@warren/runtime';
import { Counter, Registry } from 'prom-client';
import { CronJobs } from '../cron-jobs/cron-jobs.ts';
import { lockWorkflow, type Progress, progressRows } from '../schedules/progress.ts';
import { type Schedule, scheduleOf, scheduleRows } from '../schedules/schedule-stream.ts';
import { decideSlots, GRACE_MS } from './catch-up.ts';
import { decideOnce, type FiringEvent, firingStream } from './firing-stream.ts';

export interface Order {
  runId: string;
  slot: number;
  fires: boolean;
  /** In place of the schedule's payload. */
  input?: Json;
}

/** A longer pause in the timer's work is an outage. */
export const TIMER_SLACK_MS = 25_000;

const iso = (instant: number) => new Date(instant).toISOString();

export const slotRunId = ({ workflowId, id }: Schedule, slot: number): string =>
  runIdFor(workflowId, `schedule:${id}:${iso(slot)}`);

function eventOf(
  schedule: Schedule,
  calendar: Calendar,
  order: Order,
  source: FiringSource,
  firedAt: number,
): FiringEvent {
  const { id: scheduleId, organisationId, workflowId, workflowVersion, name, inputPayload } = schedule;
  const { runId, slot, fires, input = inputPayload } = order;
  const common = { scheduleId, scheduledTime: iso(slot), source };
  if (!fires) return { type: 'SlotMissed', ...common };
  const delayed = firedAt - slot >= GRACE_MS;
  const lane = laneOf(workflowId, schedule);
  const output = scheduleOutput(name, calendar, { slot, firedAt, delayed, input });
  const firing = { runId, organisationId, workflowId, workflowVersion, firedAt: iso(firedAt), lane, input: output };
  return {
    type: 'SlotFired',
    ...common,
    delayed,
    firing: { ...firing, traceparent: traceFiring('schedule', workflowId, runId) },
  };
}

/** The one place where slots become runs. Whoever asks, and however often, a slot gets one at most. */
@Injectable()
export class Firer {
  private readonly startedAt = Date.now();
  private readonly counter: Counter<'source' | 'outcome'>;

  constructor(
    private readonly store: EventStore,
    private readonly cronJobs: CronJobs,
    registry: Registry,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    this.counter = new Counter({
      name: 'warren_schedule_slots_total',
      help: 'Slots of schedules, by what settled them and how.',
      labelNames: ['source', 'outcome'],
      registers: [registry],
    });
  }

  /**
   * Settles the slots up to `until`, or a batch of them. Resolves to the number that fired. A slot after `busySince` has
   * only waited for its turn, so it counts as on time.
   */
  fireDue(
    due: Pick<Progress, 'scheduleId' | 'workflowId'>,
    source: 'tick' | 'timer',
    until: number,
    busySince?: number,
  ): Promise<number> {
    return this.store.transaction(async (transaction) => {
      await lockWorkflow(transaction, due.workflowId);
      const row = await transaction.manager.findOneBy(scheduleRows, { id: due.scheduleId });
      return row ? ((await this.settleBatch(transaction, scheduleOf(row), source, until, busySince)) ?? 0) : 0;
    });
  }

  /** Settles every slot up to `until`. The caller holds the workflow's lock. */
  async settle(transaction: Transaction, schedule: Schedule, until: number): Promise<void> {
    while ((await this.settleBatch(transaction, schedule, 'timer', until)) !== undefined);
  }

  /** Resolves to the ids of the runs that it started. The caller holds the workflow's lock. */
  async carryOut(
    transaction: Transaction,
    schedule: Schedule,
    source: FiringSource,
    orders: Order[],
  ): Promise<string[]> {
    const calendar = calendarOf(schedule);
    const runIds: string[] = [];
    let firedAt = 0;
    for (const order of orders) {
      // Queued runs start in the order of this time, so no two may share one.
      firedAt = Math.max(Date.now(), firedAt + 1);
      const event = eventOf(schedule, calendar, order, source, firedAt);
      const { events } = await transaction.execute(firingStream, order.runId, (last) => decideOnce(last, event));
      if (events.length === 0) continue;
      this.counter.inc({ source, outcome: order.fires ? 'fired' : 'missed' });
      if (order.fires) runIds.push(order.runId);
    }
    if (runIds.length > 0) {
      await transaction.manager.query(
        'UPDATE scheduler.progress SET fire_count = fire_count + $2, last_fired_at = $3 WHERE schedule_id = $1',
        [schedule.id, runIds.length, new Date(firedAt)],
      );
    }
    return runIds;
  }

  /** An earlier slot passed while no scheduler was at work. */
  private onTimeFrom(now: number): number {
    if (this.cronJobs.areUsed) return now - GRACE_MS - TIMER_SLACK_MS;
    // Another replica would have settled it by now.
    return Math.max(now - TIMER_SLACK_MS, this.startedAt - 2000);
  }

  /** Resolves to nothing if no slot was due. */
  private async settleBatch(
    transaction: Transaction,
    schedule: Schedule,
    source: FiringSource,
    until: number,
    busySince?: number,
  ) {
    const { id: scheduleId, workflowId } = schedule;
    const first = (await transaction.manager.findOneBy(progressRows, { scheduleId }))?.nextAt?.getTime();
    if (first === undefined || first > until) return undefined;
    const now = Date.now();
    const { slots, next } = decideSlots(calendarOf(schedule), schedule.catchUp, {
      first,
      until,
      onTimeFrom: this.onTimeFrom(busySince ?? now),
    });
    const orders = slots.map((each) => ({ ...each, runId: slotRunId(schedule, each.slot) }));
    const runIds = await this.carryOut(transaction, schedule, source, orders);
    const missed = slots.findLast(({ fires }) => !fires);
    const wasUnclaimed = source === 'timer' && this.cronJobs.areUsed && now - first >= GRACE_MS;
    const lastError = missed
      ? `The slot of ${iso(missed.slot)} was missed.`
      : wasUnclaimed && `No CronJob called for the slot of ${iso(first)}, so it fired late.`;
    if (lastError) this.logger.warn({ workflowId, scheduleId }, lastError);
    await transaction.manager.update(
      progressRows,
      { scheduleId },
      {
        nextAt: next === undefined ? null : new Date(next),
        ...(lastError && { lastError, lastErrorAt: new Date(now) }),
      },
    );
    return runIds.length;
  }
}
