import { Controller } from '@nestjs/common';
import {
  describeWorkflow,
  DRAFT_VERSION,
  type Failure,
  getRunFailure,
  isJsonObject,
  type Json,
  type RunError,
} from '@warren/contracts';
import { EventStore } from '@warren/event-store';
import type { ReplyOf, RequestOf } from '@warren/messaging';
import { Rpc } from '@warren/messaging/nest';
import { sizeOf } from '../steps/value-size.ts';
import type { CompiledWorkflow, Graph, GraphNode } from '../workflow-file/workflow.ts';
import { noSuchWorkflow } from '../workflows/require-workflow.ts';
import { Versions } from '../workflows/versions.ts';
import { workflowRows } from '../workflows/workflow-stream.ts';
import type { RunCreated } from './run-events.ts';
import { runStream } from './run-stream.ts';

/** So that the error workflow's own input stays within the limit, at up to three bytes a character. */
const MOST_INPUT_SIZE = 4 * 1024 * 1024;

/** The nodes on the way to a step, outermost first, each with its part of the step's key. */
function trailOf(graph: Graph | undefined, [part, ...rest]: string[]): { part: string; node: GraphNode }[] {
  const node = graph?.nodes.find(({ id }) => id === part?.replace(/\[.*/, ''));
  return node && part ? [{ part, node }, ...trailOf(node.body, rest)] : [];
}

function failureOf(
  origin: RunCreated,
  error: RunError,
  at: string,
  workflow: CompiledWorkflow,
): Omit<Failure, 'context'> {
  const { code, message, details, severity = workflow.severity } = error;
  const trail = trailOf(workflow.graph, error.node?.split('.') ?? []).reverse();
  const node = trail[0]?.node;
  const stack = [
    `${code}: ${message}`,
    ...(isJsonObject(details) && typeof details.stack === 'string' ? [details.stack.trimEnd()] : []),
    ...trail.map((each) => `    at ${each.part} (${each.node.type.type})`),
    `    at ${workflow.name} (version ${origin.workflowVersion})`,
  ];
  return {
    ...{ at, code, message, severity },
    stackTrace: stack.join('\n'),
    workflowName: workflow.name,
    node: node ? { id: node.id, type: node.type.type, name: node.description ?? node.id } : null,
    inputData: sizeOf(origin.trigger) <= MOST_INPUT_SIZE ? origin.trigger : null,
  };
}

/** What error triggers are told. */
@Controller()
export class FailuresController {
  constructor(
    private readonly store: EventStore,
    private readonly versions: Versions,
  ) {}

  @Rpc(getRunFailure)
  async failure(request: RequestOf<typeof getRunFailure>): Promise<ReplyOf<typeof getRunFailure>> {
    // As it was then: the run may have been retried since.
    const events = await this.store.read(runStream, request.runId, { limit: request.revision });
    const [origin, end] = [events[0], events.at(-1)];
    const isOwn = origin?.type === 'RunCreated' && origin.organisationId === request.organisationId;
    if (!isOwn || end?.type !== 'RunFailed' || (await this.raisesNoError(origin))) return { failure: null };
    const workflow = await this.versions.get(origin.workflowId, origin.workflowVersion);
    const context: Record<string, Json> = {
      step: end.error.node ?? null,
      details: end.error.details ?? null,
      workflowVersion: origin.workflowVersion,
      retries: events.filter(({ type }) => type === 'RunRetried').length,
      parentRunId: origin.parent?.runId ?? null,
    };
    return { failure: { ...failureOf(origin, end.error, end.at, workflow), context } };
  }

  @Rpc(describeWorkflow)
  async describe({
    organisationId,
    workflowId,
  }: RequestOf<typeof describeWorkflow>): Promise<ReplyOf<typeof describeWorkflow>> {
    const row = await this.store.manager.findOneBy(workflowRows, { organisationId, id: workflowId });
    if (!row) throw noSuchWorkflow(workflowId);
    const { name, severity } = await this.versions.get(workflowId, row.version);
    return { name, severity };
  }

  /** It is a test run or the run of an error workflow, or one that such a run started. */
  private async raisesNoError({ workflowId, workflowVersion, parent }: RunCreated): Promise<boolean> {
    if (workflowVersion === DRAFT_VERSION) return true;
    if ((await this.versions.get(workflowId, workflowVersion)).trigger.type === 'error') return true;
    const [above] = parent ? await this.store.read(runStream, parent.runId, { limit: 1 }) : [];
    return above?.type === 'RunCreated' && this.raisesNoError(above);
  }
}
