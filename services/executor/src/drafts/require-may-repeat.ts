import { type Actor, DRAFT_VERSION, requireScope } from '@warren/contracts';
import type { RunCreated } from '../runs/run-events.ts';

/** Nobody deployed a draft and nobody can disable it, so running one again takes what its test run took. */
export function requireMayRepeat(actor: Actor, { workflowVersion }: RunCreated): void {
  if (workflowVersion === DRAFT_VERSION) requireScope(actor, 'workflows:write');
}
