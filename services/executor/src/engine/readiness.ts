import type { Step } from '../runs/run-state.ts';
import { ERROR_PORT, type GraphNode, type Input } from '../workflow-file/workflow.ts';

/** Whether a step has an outcome that the nodes after it can build on. */
export const isSettled = (step: Step | undefined): step is Step =>
  step?.status === 'succeeded' || step?.status === 'skipped' || step?.isHandled === true;

function isTaken({ port }: Input, step: Step): boolean {
  if (port === ERROR_PORT) return step.status === 'failed';
  return step.status === 'succeeded' && (port === undefined || port === step.port);
}

/** A node waits for all of its inputs. It then runs if any of them was taken, and is skipped if none was. */
export function readinessOf(node: GraphNode, stepOf: (id: string) => Step | undefined): 'run' | 'skip' | 'blocked' {
  let isReached = node.followsStart;
  for (const input of node.inputs) {
    const step = stepOf(input.node);
    if (!isSettled(step)) return 'blocked';
    isReached ||= isTaken(input, step);
  }
  return isReached ? 'run' : 'skip';
}
