import { Controller } from '@nestjs/common';
import {
  type Actor,
  deleteWorkflow,
  deployWorkflow,
  getWorkflow,
  idSchema,
  labelSchema,
  limits,
  listDeployments,
  listWorkflows,
  listWorkflowVersions,
  Refusal,
  requireScope,
  rollBackWorkflow,
  setWorkflowEnabled,
  switchSchedule,
} from '@warren/contracts';
import { EventStore, readCursor, toPage } from '@warren/event-store';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { And, Equal, MoreThan, Not } from 'typeorm';
import { z } from 'zod';
import { Deployer } from './deployer.ts';
import { noSuchWorkflow, requireWorkflow } from './require-workflow.ts';
import { refuseTaskConflict } from './schedule-switches.ts';
import { Versions } from './versions.ts';
import {
  deploymentOf,
  rowOf,
  workflowOf,
  workflowRows,
  type WorkflowState,
  workflowStream,
} from './workflow-stream.ts';

const nameSchema = labelSchema(limits.workflowNameLength).normalize();
const eventFor = { enabled: 'WorkflowEnabled', disabled: 'WorkflowDisabled', deleted: 'WorkflowDeleted' } as const;

@Controller()
export class WorkflowsController {
  constructor(
    private readonly store: EventStore,
    private readonly deployer: Deployer,
    private readonly versions: Versions,
  ) {}

  @Rpc(deployWorkflow)
  deploy({ actor, source, baseVersion }: RequestOf<typeof deployWorkflow>): Promise<ReplyOf<typeof deployWorkflow>> {
    requireScope(actor, 'workflows:write');
    return this.deployer.deploy(actor, source, baseVersion);
  }

  @Rpc(rollBackWorkflow)
  async rollBack(request: RequestOf<typeof rollBackWorkflow>): Promise<ReplyOf<typeof rollBackWorkflow>> {
    const { actor, workflowId, version, baseVersion } = request;
    requireScope(actor, 'workflows:write');
    await requireWorkflow(this.store, actor, workflowId);
    const { source } = await this.versions.fileOf(workflowId, version);
    return this.deployer.deploy(actor, source, baseVersion);
  }

  @Rpc(getWorkflow)
  async get(request: RequestOf<typeof getWorkflow>): Promise<ReplyOf<typeof getWorkflow>> {
    requireScope(request.actor, 'workflows:read');
    const row = await requireWorkflow(this.store, request.actor, request.workflowId);
    const { version = row.version } = request;
    const { source } = await this.versions.fileOf(row.id, version);
    return { ...workflowOf(row), version, source };
  }

  @Rpc(listWorkflows)
  async list({ actor, name, limit, cursor }: RequestOf<typeof listWorkflows>): Promise<ReplyOf<typeof listWorkflows>> {
    requireScope(actor, 'workflows:read');
    const wanted = nameSchema.optional().safeParse(name);
    if (!wanted.success) return { items: [], next: null };
    const after = MoreThan(readCursor(nameSchema, cursor) ?? '');
    const rows = await this.store.manager.find(workflowRows, {
      where: {
        organisationId: actor.organisationId,
        state: Not('deleted'),
        name: wanted.data === undefined ? after : And(after, Equal(wanted.data)),
      },
      order: { name: 'ASC' },
      take: limit + 1,
    });
    return toPage(rows, limit, { item: workflowOf, sortKey: (row) => row.name });
  }

  @Rpc(listWorkflowVersions)
  async history(request: RequestOf<typeof listWorkflowVersions>): Promise<ReplyOf<typeof listWorkflowVersions>> {
    const { actor, workflowId, limit, cursor } = request;
    requireScope(actor, 'workflows:read');
    await requireWorkflow(this.store, actor, workflowId);
    const before = readCursor(z.int(), cursor) ?? Infinity;
    const { deployments } = (await this.store.load(workflowStream, workflowId)).state;
    return toPage(deployments.filter(({ version }) => version < before).reverse(), limit, {
      item: ({ version, at, by }) => ({ version, deployedAt: at, deployedBy: by }),
      sortKey: ({ version }) => version,
    });
  }

  @Rpc(setWorkflowEnabled)
  async setEnabled(request: RequestOf<typeof setWorkflowEnabled>): Promise<ReplyOf<typeof setWorkflowEnabled>> {
    return workflowOf(await this.become(request.enabled ? 'enabled' : 'disabled', request.actor, request.workflowId));
  }

  /** Runs that were accepted still finish, and stay readable. */
  @Rpc(deleteWorkflow)
  async delete({ actor, workflowId }: RequestOf<typeof deleteWorkflow>): Promise<ReplyOf<typeof deleteWorkflow>> {
    await this.become('deleted', actor, workflowId);
    return {};
  }

  @Rpc(switchSchedule)
  async switch(request: RequestOf<typeof switchSchedule>): Promise<ReplyOf<typeof switchSchedule>> {
    const { actor, workflowId, name, enabled } = request;
    requireScope(actor, 'workflows:write');
    await requireWorkflow(this.store, actor, workflowId);
    const at = new Date().toISOString();
    const stream = await this.store.execute(workflowStream, workflowId, ({ schedules, deployments }) => {
      const schedule = schedules?.find((each) => each.name === name);
      if (!schedule) throw new Refusal('NotFound', 'The workflow has no such schedule.');
      refuseTaskConflict(deployments.at(-1)?.promptsForTask ?? false, [{ enabled }]);
      return schedule.enabled === enabled
        ? []
        : [{ type: 'ScheduleSwitched' as const, at, by: actor.userId, name, enabled }];
    });
    return deploymentOf(rowOf(stream));
  }

  @Rpc(listDeployments)
  async deployments({ limit, cursor }: RequestOf<typeof listDeployments>): Promise<ReplyOf<typeof listDeployments>> {
    const after = readCursor(idSchema, cursor);
    const where = after === undefined ? {} : { id: MoreThan(after) };
    const rows = await this.store.manager.find(workflowRows, { where, order: { id: 'ASC' }, take: limit + 1 });
    return toPage(rows, limit, { item: deploymentOf, sortKey: (row) => row.id });
  }

  private async become(wanted: WorkflowState['state'], actor: Actor, workflowId: string) {
    requireScope(actor, 'workflows:write');
    await requireWorkflow(this.store, actor, workflowId);
    const at = new Date().toISOString();
    const stream = await this.store.execute(workflowStream, workflowId, ({ state }) => {
      if (state === 'deleted') throw noSuchWorkflow(workflowId);
      return state === wanted ? [] : [{ type: eventFor[wanted], at, by: actor.userId }];
    });
    const row = rowOf(stream);
    await this.deployer.apply(row);
    return row;
  }
}
