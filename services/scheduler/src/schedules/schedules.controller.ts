import { Controller, Inject } from '@nestjs/common';
import { Calendar, readMoment, readTiming, SettingFaults, slotsAfter } from '@warren/calendar';
import {
  applySchedules,
  type Deployment,
  getSchedule,
  getSchedulesHealth,
  idSchema,
  invalidInput,
  listSchedules,
  previewSchedule,
  requireScope,
  scheduleNameSchema,
  setScheduleEnabled,
  switchSchedule,
  workflowChanged,
} from '@warren/contracts';
import { EventStore, readCursor, toPage } from '@warren/event-store';
import type { Bus, ReplyOf, RequestOf } from '@warren/messaging';
import { OnEvent, Rpc } from '@warren/messaging/nest';
import { BUS } from '@warren/runtime';
import { z } from 'zod';
import { withProgress } from './progress.ts';
import { requireSchedule } from './require-schedule.ts';
import { ScheduleCopy } from './schedule-copy.ts';
import { scheduleRows } from './schedule-stream.ts';
import { healthOf, viewOf, worstHealth } from './schedule-view.ts';

// Each holds a connection while it waits for its workflow's lock.
const FEW_AT_ONCE = { concurrency: 2 };

@Controller()
export class SchedulesController {
  constructor(
    private readonly store: EventStore,
    private readonly copy: ScheduleCopy,
    @Inject(BUS) private readonly bus: Bus,
  ) {}

  @OnEvent(workflowChanged, 'scheduler', FEW_AT_ONCE)
  follow(deployment: Deployment): Promise<void> {
    return this.copy.apply(deployment);
  }

  @Rpc(applySchedules, FEW_AT_ONCE)
  async apply(deployment: Deployment): Promise<ReplyOf<typeof applySchedules>> {
    await this.copy.apply(deployment);
    return {};
  }

  @Rpc(previewSchedule)
  preview({ actor, from, count, ...settings }: RequestOf<typeof previewSchedule>): ReplyOf<typeof previewSchedule> {
    requireScope(actor, 'workflows:read');
    const faults = new SettingFaults();
    const timing = readTiming(settings, faults);
    const after =
      from === undefined ? Date.now() : faults.try('from', () => readMoment(from, timing?.timezone ?? 'UTC', 'first'));
    if (!timing || after === undefined) throw invalidInput(faults.all);
    const calendar = new Calendar(timing, after);
    const next = slotsAfter((slot) => calendar.next(slot), after, count, Date.UTC(9999, 0));
    return { cron: calendar.cron, display: calendar.display, next: next.map((slot) => new Date(slot).toISOString()) };
  }

  @Rpc(listSchedules)
  async list(request: RequestOf<typeof listSchedules>): Promise<ReplyOf<typeof listSchedules>> {
    const { actor, workflow, limit, cursor } = request;
    requireScope(actor, 'workflows:read');
    const [workflowId, name] = readCursor(z.tuple([idSchema, scheduleNameSchema]), cursor) ?? [];
    const query = this.store.manager
      .createQueryBuilder(scheduleRows, 'schedule')
      .where({ organisationId: actor.organisationId, ...(workflow && { workflowId: workflow }) })
      .orderBy({ 'schedule.workflowId': 'ASC', 'schedule.name': 'ASC' })
      .limit(limit + 1);
    if (workflowId)
      query.andWhere('(schedule.workflow_id, schedule.name) > (:workflowId, :name)', { workflowId, name });
    return toPage(await withProgress(this.store.manager, await query.getMany()), limit, {
      item: (tracked) => viewOf(tracked, Date.now()),
      sortKey: ({ schedule }) => [schedule.workflowId, schedule.name],
    });
  }

  @Rpc(getSchedule)
  async get({ actor, scheduleId }: RequestOf<typeof getSchedule>): Promise<ReplyOf<typeof getSchedule>> {
    requireScope(actor, 'workflows:read');
    return viewOf(await requireSchedule(this.store.manager, actor, scheduleId), Date.now());
  }

  @Rpc(setScheduleEnabled)
  async setEnabled(request: RequestOf<typeof setScheduleEnabled>): Promise<ReplyOf<typeof setScheduleEnabled>> {
    const { actor, scheduleId, enabled } = request;
    requireScope(actor, 'workflows:write');
    const { workflowId, name } = (await requireSchedule(this.store.manager, actor, scheduleId)).schedule;
    await this.copy.apply(await this.bus.call(switchSchedule, { actor, workflowId, name, enabled }));
    return viewOf(await requireSchedule(this.store.manager, actor, scheduleId), Date.now());
  }

  @Rpc(getSchedulesHealth)
  async health({
    actor,
    workflowId,
  }: RequestOf<typeof getSchedulesHealth>): Promise<ReplyOf<typeof getSchedulesHealth>> {
    requireScope(actor, 'workflows:read');
    const { manager } = this.store;
    const rows = await manager.findBy(scheduleRows, { organisationId: actor.organisationId, workflowId });
    return worstHealth((await withProgress(manager, rows)).map((tracked) => healthOf(tracked, Date.now())));
  }
}
