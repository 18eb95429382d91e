import { Controller, Inject } from '@nestjs/common';
import { calendarOf, readMoment, SettingFaults, slotsAfter } from '@warren/calendar';
import {
  type Actor,
  backfillSchedule,
  fireSchedule,
  getRunStatuses,
  getScheduledFiring,
  idSchema,
  instantSchema,
  invalidInput,
  limits,
  listScheduleFirings,
  Refusal,
  requireScope,
  runIdFor,
  TASK_CONFLICT,
  withTaskDescription,
} from '@warren/contracts';
import { EventStore, readCursor, toPage, type Transaction } from '@warren/event-store';
import type { Bus, ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { BUS } from '@warren/runtime';
import { z } from 'zod';
import { requireRemembered } from '../retention/prune-firings.ts';
import { lockWorkflow } from '../schedules/progress.ts';
import { requireSchedule } from '../schedules/require-schedule.ts';
import type { Schedule } from '../schedules/schedule-stream.ts';
import { Firer, slotRunId } from './firer.ts';
import { firingOf, firingRows, firingStream } from './firing-stream.ts';

function slotsBetween(schedule: Schedule, range: { from: string; to: string }): number[] {
  const faults = new SettingFaults();
  const from = faults.try('from', () => readMoment(range.from, schedule.timing.timezone, 'first'));
  const to = faults.try('to', () => readMoment(range.to, schedule.timing.timezone, 'last'));
  if (from === undefined || to === undefined) throw invalidInput(faults.all);
  if (to < from) throw invalidInput([{ field: 'to', message: 'Is before `from`.' }]);
  const calendar = calendarOf(schedule);
  const most = limits.backfillSlots;
  const slots = slotsAfter((after) => calendar.nextOnAnyDate(after), from - 1, most + 1, Math.min(to, Date.now()));
  if (slots.length <= most) return slots;
  throw invalidInput([
    { field: 'to', message: `The range has more slots than the limit of ${most}.`, fix: 'Split it.' },
  ]);
}

@Controller()
export class FiringsController {
  constructor(
    private readonly store: EventStore,
    private readonly firer: Firer,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  @Rpc(fireSchedule, { concurrency: 2 })
  fire(request: RequestOf<typeof fireSchedule>): Promise<ReplyOf<typeof fireSchedule>> {
    const { actor, scheduleId, taskDescription, idempotencyKey } = request;
    return this.byHand(actor, scheduleId, async (transaction, schedule) => {
      const runId = runIdFor(schedule.workflowId, idempotencyKey && `fire:${scheduleId}:${idempotencyKey}`);
      const input = withTaskDescription(schedule.inputPayload, taskDescription, schedule.promptsForTask);
      await this.firer.carryOut(transaction, schedule, 'manual', [{ runId, slot: Date.now(), fires: true, input }]);
      return { runId };
    });
  }

  @Rpc(backfillSchedule, { concurrency: 1 })
  backfill({
    actor,
    scheduleId,
    ...range
  }: RequestOf<typeof backfillSchedule>): Promise<ReplyOf<typeof backfillSchedule>> {
    return this.byHand(actor, scheduleId, async (transaction, schedule) => {
      if (schedule.promptsForTask) throw new Refusal('Conflict', TASK_CONFLICT);
      const slots = slotsBetween(schedule, range);
      await requireRemembered(transaction, scheduleId, slots);
      const orders = slots.map((slot) => ({
        runId: slotRunId(schedule, slot),
        slot,
        fires: true,
      }));
      const runIds = await this.firer.carryOut(transaction, schedule, 'backfill', orders);
      return { runIds, alreadyFired: orders.length - runIds.length };
    });
  }

  @Rpc(listScheduleFirings)
  async list(request: RequestOf<typeof listScheduleFirings>): Promise<ReplyOf<typeof listScheduleFirings>> {
    const { actor, scheduleId, limit, cursor } = request;
    requireScope(actor, 'runs:read');
    await requireSchedule(this.store.manager, actor, scheduleId);
    const [time, id] = readCursor(z.tuple([instantSchema, idSchema]), cursor) ?? [];
    const query = this.store.manager
      .createQueryBuilder(firingRows, 'firing')
      .where({ scheduleId })
      .orderBy({ 'firing.scheduledTime': 'DESC', 'firing.id': 'DESC' })
      .limit(limit + 1);
    if (time) query.andWhere('(firing.scheduled_time, firing.id) < (:time, :id)', { time: new Date(time), id });
    const rows = await query.getMany();
    // Asked for and not copied, so that it is right after a retry too.
    const runIds = rows.slice(0, limit).map((row) => row.id);
    const statuses = await this.bus.call(getRunStatuses, { organisationId: actor.organisationId, runIds });
    return toPage(rows, limit, {
      item: ({ id: runId, scheduledTime, firedAt, source, delayed }) => ({
        scheduledTime: scheduledTime.toISOString(),
        source,
        delayed,
        ...(firedAt
          ? { outcome: 'fired' as const, firedAt: firedAt.toISOString(), runId, runStatus: statuses[runId] ?? 'queued' }
          : { outcome: 'missed' as const, firedAt: null, runId: null, runStatus: null }),
      }),
      sortKey: (row) => [row.scheduledTime, row.id],
    });
  }

  @Rpc(getScheduledFiring)
  async firing({
    organisationId,
    runId,
  }: RequestOf<typeof getScheduledFiring>): Promise<ReplyOf<typeof getScheduledFiring>> {
    const firing = firingOf((await this.store.load(firingStream, runId)).state);
    if (firing?.organisationId !== organisationId) throw new Refusal('NotFound', 'No schedule started that run.');
    return firing;
  }

  /** The schedule itself may be off, or out of its dates. */
  private byHand<Result>(
    actor: Actor,
    id: string,
    work: (transaction: Transaction, schedule: Schedule) => Promise<Result>,
  ) {
    requireScope(actor, 'runs:write');
    return this.store.transaction(async (transaction) => {
      await lockWorkflow(transaction, (await requireSchedule(transaction.manager, actor, id)).schedule.workflowId);
      const { schedule } = await requireSchedule(transaction.manager, actor, id);
      if (!schedule.isWorkflowEnabled) throw new Refusal('Conflict', 'The workflow is disabled. Enable it to run it.');
      return work(transaction, schedule);
    });
  }
}
