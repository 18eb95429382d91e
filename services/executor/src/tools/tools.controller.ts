import { Controller } from '@nestjs/common';
import { callTool, getToolOutcome, listTools, Refusal, requireScope, runIdFor } from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { MessageContext, ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { MoreThan } from 'typeorm';
import { Intake } from '../engine/intake.ts';
import { manualInput, manualLane } from '../runs/manual-input.ts';
import { RunFinder } from '../runs/run-finder.ts';
import { responseOf, resultOf } from '../runs/run-views.ts';
import { Versions } from '../workflows/versions.ts';
import { deploymentOf, workflowRows } from '../workflows/workflow-stream.ts';
import { isOpenTo, toolInput, toolOf } from './workflow-tool.ts';

/** PostgreSQL refuses some text that a caller can send, and no tool's name has any of it. */
const isPlain = (text: string) => /^[\w-]*$/.test(text);

@Controller()
export class ToolsController {
  constructor(
    private readonly store: EventStore,
    private readonly versions: Versions,
    private readonly intake: Intake,
    private readonly finder: RunFinder,
  ) {}

  @Rpc(listTools)
  async list({ actor, limit, cursor = '' }: RequestOf<typeof listTools>): Promise<ReplyOf<typeof listTools>> {
    requireScope(actor, 'workflows:read');
    if (!isPlain(cursor)) throw new Refusal('InvalidInput', 'The cursor is not one that this list gave.');
    const rows = await this.store.manager.find(workflowRows, {
      where: { organisationId: actor.organisationId, state: 'enabled', toolName: MoreThan(cursor) },
      order: { toolName: 'ASC' },
      take: limit + 1,
    });
    const page = rows.slice(0, limit);
    const workflows = await Promise.all(page.map(({ id, version }) => this.versions.get(id, version)));
    return {
      items: workflows.filter((workflow) => isOpenTo(workflow, actor.role)).map(toolOf),
      next: rows.length > limit ? (page.at(-1)?.toolName ?? null) : null,
    };
  }

  @Rpc(callTool)
  async call(
    { actor, name, arguments: given, idempotencyKey }: RequestOf<typeof callTool>,
    { requestId }: MessageContext,
  ): Promise<ReplyOf<typeof callTool>> {
    requireScope(actor, 'runs:write');
    const { organisationId } = actor;
    const row =
      isPlain(name) &&
      (await this.store.manager.findOneBy(workflowRows, { organisationId, state: 'enabled', toolName: name }));
    const workflow = row && (await this.versions.get(row.id, row.version));
    if (!row || !workflow || !isOpenTo(workflow, actor.role))
      throw new Refusal('NotFound', `There is no tool ${JSON.stringify(name)}.`);
    const deployment = deploymentOf(row);
    const now = Date.now();
    // With the user in it, so that nobody reads another's result by guessing a key.
    const runId = runIdFor(row.id, idempotencyKey && `tool:${actor.userId}:${idempotencyKey}`);
    await this.intake.accept({
      runId,
      organisationId,
      workflowId: row.id,
      workflowVersion: row.version,
      firedAt: new Date(now).toISOString(),
      requestId,
      lane: manualLane(deployment),
      input: manualInput(deployment, toolInput(workflow, given), undefined, now),
    });
    return { runId };
  }

  @Rpc(getToolOutcome)
  async outcome({ organisationId, runId }: RequestOf<typeof getToolOutcome>): Promise<ReplyOf<typeof getToolOutcome>> {
    const { state: run } = await this.finder.load(organisationId, runId);
    const { status, error, origin } = run;
    if (status !== 'succeeded') return { status, error, result: null, replyStatus: null };
    const workflow = await this.versions.get(origin.workflowId, origin.workflowVersion);
    const response = responseOf(run)?.value as { status: number } | undefined;
    return { status, error, result: resultOf(run, workflow), replyStatus: response?.status ?? null };
  }
}
