import { hasEnded, invalidInput, Refusal } from '@warren/contracts';
import { isSettled } from '../engine/readiness.ts';
import type { Graph } from '../workflow-file/workflow.ts';
import { isStepEvent, type RunEvent, type StepEvent } from './run-events.ts';
import { evolveRun, initialRun, type RunState } from './run-state.ts';
import { outermostOf } from './step-keys.ts';

/** The run's state, and its steps' events without those that a retry has undone. */
function standingOf(events: RunEvent[]): { run: RunState; standing: StepEvent[] } {
  const run = initialRun();
  let standing: StepEvent[] = [];
  const stillStands = (event: StepEvent) => {
    if ('entry' in event) return run.journals.has(event.step);
    const { status } = run.steps.get(event.step) ?? {};
    return event.type === 'StepFailed' ? status === 'failed' : status !== undefined;
  };
  for (const event of events) {
    evolveRun(run, event);
    if (isStepEvent(event)) standing.push(event);
    else if (event.type === 'RunRetried') standing = standing.filter(stillStands);
  }
  return { run, standing };
}

function requireReached(run: RunState, { ids }: Graph, from: string): void {
  if (!ids.includes(from)) {
    throw invalidInput([{ field: 'from', message: 'Must be the id of a node that is outside any loop.' }]);
  }
  const { status = 'skipped' } = run.steps.get(from) ?? {};
  if (status === 'skipped') throw new Refusal('Conflict', `The node "${from}" did not run. Start from one that did.`);
}

/** What a new run takes over from an ended one: the events of each node that settled and does not follow from `from`. */
export function decideKeptSteps(events: RunEvent[], graph: Graph, from: string | undefined): StepEvent[] {
  const { run, standing } = standingOf(events);
  if (!hasEnded(run.status)) throw new Refusal('Conflict', `The run is ${run.status}. Wait for it, or cancel it.`);
  if (from === undefined) return [];
  requireReached(run, graph, from);
  const kept = new Set<string>();
  for (const { id, inputs } of graph.nodes) {
    if (id !== from && isSettled(run.steps.get(id)) && inputs.every(({ node }) => kept.has(node))) kept.add(id);
  }
  return standing.filter(({ step }) => kept.has(outermostOf(step)));
}
