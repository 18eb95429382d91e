import { Controller } from '@nestjs/common';
import {
  getRunOutline,
  getRunStep,
  getRunTimeline,
  getStepInput,
  idSchema,
  Refusal,
  requireScope,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { EnvironmentCache } from '@warren/runtime';
import { Turns } from '../engine/turns.ts';
import { RunFinder } from '../runs/run-finder.ts';
import { runRows } from '../runs/run-stream.ts';
import { Versions } from '../workflows/versions.ts';
import { findStep } from './find-step.ts';
import { outlineOf } from './outline.ts';
import { recall } from './recall.ts';
import { childRunIdOf, detailOf, triggerDetailOf } from './step-detail.ts';
import { inputOf } from './step-input.ts';

/** Each of these holds a whole run in memory. */
const FEW_AT_ONCE = { concurrency: 8 };

/** Shows a run piece by piece, so that a reader fetches only the payloads that they open. */
@Controller()
export class InspectionController {
  constructor(
    private readonly store: EventStore,
    private readonly finder: RunFinder,
    private readonly versions: Versions,
    private readonly environments: EnvironmentCache,
    private readonly turns: Turns,
  ) {}

  @Rpc(getRunOutline, FEW_AT_ONCE)
  async outline(request: RequestOf<typeof getRunOutline>): Promise<ReplyOf<typeof getRunOutline>> {
    const { runId, run, workflow } = await this.load(request);
    return outlineOf(runId, run.events.length, run, workflow, request.items);
  }

  @Rpc(getRunTimeline)
  async timeline(request: RequestOf<typeof getRunTimeline>): Promise<ReplyOf<typeof getRunTimeline>> {
    requireScope(request.actor, 'runs:read');
    const { items, next } = await this.finder.pageOfEvents(request);
    return {
      items: items.map(({ version, event }) => ({
        version,
        type: event.type,
        at: event.at,
        step: 'step' in event ? event.step : null,
        attempt: 'attempt' in event ? event.attempt : null,
        error: 'error' in event ? event.error.code : null,
      })),
      next,
    };
  }

  @Rpc(getRunStep, FEW_AT_ONCE)
  async step(request: RequestOf<typeof getRunStep>): Promise<ReplyOf<typeof getRunStep>> {
    const { runId, run, workflow } = await this.load(request);
    if (request.step === 'trigger') return triggerDetailOf(run);
    const step = findStep(run, workflow.graph, request.step);
    const detail = detailOf(run, step);
    if (step.node.type.type !== 'sub-workflow') return detail;
    const id = idSchema.safeParse(childRunIdOf(runId, run, step.key)).data;
    const { organisationId } = request.actor;
    const hasChild = id !== undefined && (await this.store.manager.existsBy(runRows, { id, organisationId }));
    return { ...detail, childRunId: hasChild ? id : null };
  }

  @Rpc(getStepInput, FEW_AT_ONCE)
  async input(request: RequestOf<typeof getStepInput>): Promise<ReplyOf<typeof getStepInput>> {
    const { actor } = request;
    // Settings are a part of the file.
    requireScope(actor, 'workflows:read');
    const loaded = await this.load(request);
    const step = findStep(loaded.run, loaded.workflow.graph, request.step);
    const { status = 'skipped' } = loaded.run.steps.get(step.key) ?? {};
    if (status === 'skipped') throw new Refusal('Conflict', 'The step has not run, so it has no input.');
    const readsVariables = step.node.reads.includes('vars');
    if (readsVariables) requireScope(actor, 'variables:read');
    const vars = readsVariables ? (await this.environments.get(actor.organisationId, [])).vars : {};
    return this.turns.take(() => inputOf(loaded, step, vars));
  }

  private async load({ actor, runId, at }: RequestOf<typeof getRunOutline>) {
    requireScope(actor, 'runs:read');
    const { origin, events } = await this.finder.history(actor.organisationId, runId, at);
    const workflow = await this.versions.get(origin.workflowId, origin.workflowVersion);
    return { runId, run: recall(origin, events), workflow };
  }
}
