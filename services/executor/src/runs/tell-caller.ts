import { runReplied } from '@warren/contracts';
import type { Bus } from '@warren/messaging';
import { sizeOf } from '../steps/value-size.ts';
import type { Run } from './run-state.ts';
import { asReply, endingOf, responseOf } from './run-views.ts';

const MOST_INLINE_BYTES = 256 * 1024;

/** Tells the caller who waits for a run, once the run has something to tell. Returns whether it had. */
export function tellCaller(bus: Bus, runId: string, run: Run): boolean {
  const response = responseOf(run);
  const reply = response ? asReply(response.value) : endingOf(run);
  const to = run.origin.replyTo;
  if (!reply || to === undefined) return reply !== undefined;
  // The others are fetched by a confidential call.
  const isInline = !response || (!response.secrets && sizeOf(response.value) <= MOST_INLINE_BYTES);
  bus.notify(runReplied, isInline ? { runId, reply } : { runId }, { to });
  return true;
}
