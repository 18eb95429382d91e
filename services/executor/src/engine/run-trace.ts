import { hash } from 'node:crypto';
import { hasEnded } from '@warren/contracts';
import { type Span, tracer, type Tracer, within, withSpanId } from '@warren/runtime';
import { isStepEvent, type RunEvent, type StepEvent } from '../runs/run-events.ts';
import type { Run } from '../runs/run-state.ts';
import type { CompiledWorkflow, Graph, GraphNode } from '../workflow-file/workflow.ts';

/** Any replica can work it out, so steps name their run's span long before it is written. A retry has its own. */
const spanIdOf = (runId: string, { startedAt, finishedAt }: Run) =>
  hash('sha256', `${runId} ${startedAt ?? finishedAt}`).slice(0, 16);

function nodeAt(graph: Graph, key: string): GraphNode | undefined {
  let node: GraphNode | undefined;
  for (const id of key.split(/\[\d+\]\./)) node = (node?.body ?? graph).nodes.find((each) => each.id === id);
  return node;
}

function endStep(span: Span, event: StepEvent | undefined, at?: Date): void {
  span.add({
    'warren.step.event': event?.type,
    'warren.step.attempt': event && 'attempt' in event ? event.attempt : undefined,
  });
  span.end({ error: event && 'error' in event ? event.error.code : undefined, at });
}

/** Writes the span of a run whose end has just been stored, by whichever replica stored it. */
export function traceRunEnd(runId: string, run: Run): void {
  const { origin, status, startedAt, finishedAt, error } = run;
  if (!tracer || !origin.traceparent || !finishedAt) return;
  const facts = {
    'warren.organisation.id': origin.organisationId,
    'warren.workflow.id': origin.workflowId,
    'warren.workflow.version': origin.workflowVersion,
    'warren.run.id': runId,
    'warren.run.status': status,
  };
  const id = spanIdOf(runId, run);
  tracer
    .start('run', { kind: 'consumer', parent: origin.traceparent, id, at: new Date(startedAt ?? origin.at), facts })
    .end({ error: error?.code, at: new Date(finishedAt) });
}

/** The spans of a run, for as long as this replica holds it. */
export class RunTrace {
  /** This replica's part in the trace is over. */
  hasEnded = false;
  /** Events that came from effects, which have had their spans. */
  private readonly performed = new WeakSet<RunEvent>();

  private constructor(
    private readonly spans: Tracer,
    readonly traceparent: string,
    private readonly runId: string,
    private readonly run: Run,
    private readonly workflow: CompiledWorkflow,
  ) {}

  static of(runId: string, run: Run, workflow: CompiledWorkflow): RunTrace | undefined {
    const { traceparent } = run.origin;
    if (!tracer || !traceparent) return undefined;
    return new RunTrace(tracer, withSpanId(traceparent, spanIdOf(runId, run)), runId, run, workflow);
  }

  /** Whatever the effect calls continues the trace from its span. */
  async perform(step: string, effect: () => Promise<StepEvent[]>): Promise<StepEvent[]> {
    const span = this.startStep(step);
    const events = await within(span, effect);
    for (const event of events) this.performed.add(event);
    endStep(span, events.at(-1));
    return events;
  }

  /** Other steps get their spans only now, since a walk that is not stored has not happened. */
  committed(events: RunEvent[]): void {
    for (const event of events) {
      const isOutcome = isStepEvent(event) && (event.type === 'StepSucceeded' || 'error' in event);
      if (!isOutcome || this.performed.has(event)) continue;
      const startedAt = this.run.steps.get(event.step)?.startedAt ?? event.at;
      endStep(this.startStep(event.step, new Date(startedAt)), event, new Date(event.at));
    }
    if (hasEnded(this.run.status)) traceRunEnd(this.runId, this.run);
  }

  leave(): void {
    this.hasEnded = true;
  }

  private startStep(key: string, at?: Date): Span {
    const node = nodeAt(this.workflow.graph, key);
    const facts = {
      'warren.workflow.name': this.workflow.name,
      'warren.run.id': this.runId,
      'warren.step.key': key,
      'warren.node.type': node?.type.type,
    };
    return this.spans.start(`step ${node?.id ?? key}`, { parent: this.traceparent, at, facts });
  }
}
